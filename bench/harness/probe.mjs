// Loaded into every server with --import. It does nothing until the benchmark asks.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import { isMainThread } from 'node:worker_threads'

const require = createRequire(import.meta.url)
let profiler
let stopCounting

const questions = {
  /** In bytes. On Linux `maxRSS` starts at the size of the parent process. */
  peakMemory() {
    if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024
    return Number(fs.readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\s*(\d+)/)[1]) * 1024
  },
  cpuMs() {
    const { user, system } = process.cpuUsage()
    return (user + system) / 1000
  },
  async liveHeap() {
    require('node:v8').setFlagsFromString('--expose-gc')
    const collect = require('node:vm').runInNewContext('gc')
    // What only a weak reference or a finaliser holds needs a second collection.
    for (let pass = 0; pass < 3; pass++) await new Promise((resolve) => setTimeout(resolve, 20, collect()))
    return process.memoryUsage().heapUsed
  },
  async startProfile() {
    profiler = new (require('node:inspector/promises').Session)()
    profiler.connect()
    await profiler.post('Profiler.enable')
    await profiler.post('Profiler.setSamplingInterval', { interval: 250 })
    await profiler.post('Profiler.start')
  },
  async stopProfile() {
    const { profile } = await profiler.post('Profiler.stop')
    profiler.disconnect()
    return profile
  },
  /** SQLite keeps no log, so its driver is watched. */
  watchSqlite() {
    const Database = createRequire(process.argv[1])('better-sqlite3')
    const scratch = new Database(':memory:')
    const statement = Object.getPrototypeOf(scratch.prepare('SELECT 1'))
    scratch.close()
    const seen = []
    const methods = [[Database.prototype, 'exec'], ...['run', 'get', 'all', 'iterate'].map((name) => [statement, name])]
    const undo = methods.map(([owner, name]) => {
      const original = owner[name]
      owner[name] = function (...args) {
        seen.push(this.source ?? args[0])
        return original.apply(this, args)
      }
      return () => Object.assign(owner, { [name]: original })
    })
    stopCounting = () => {
      for (const restore of undo) restore()
      return seen
    }
  },
  sqliteStatements: () => stopCounting(),
}

if (isMainThread && process.send) {
  process.on('message', async (question) => process.send({ answer: await questions[question]() }))
  process.on('disconnect', () => process.exit(1))
  process.channel.unref()
}
