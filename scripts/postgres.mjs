// A throwaway PostgreSQL server.
import { execFile, execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import net from 'node:net'
import os from 'node:os'
import path from 'node:path'
import { promisify } from 'node:util'
import { programs } from './postgres-programs.mjs'

/** PostgreSQL refuses to run as root, so root lends it an account. */
export const account = process.getuid?.() === 0 ? accountOf('nobody') : {}

function accountOf(name) {
  const id = (flag) => Number(execFileSync('id', [flag, name], { encoding: 'utf8' }))
  return { uid: id('-u'), gid: id('-g') }
}

export function freePort() {
  return new Promise((resolve, reject) => {
    const server = net.createServer().once('error', reject)
    server.listen(0, '127.0.0.1', () => {
      const { port } = server.address()
      server.close(() => resolve(port))
    })
  })
}

/** A temporary folder that `account` may write to. */
export function serverFolder(prefix) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), prefix))
  if (account.uid) fs.chownSync(folder, account.uid, account.gid)
  return folder
}

const run = (file, args, cwd) =>
  promisify(execFile)(file, args, { ...account, cwd, env: { ...process.env, LC_ALL: 'C' } })

/** The lent account may have no way to the programs, as under /root. It then gets a copy of them. */
async function reachableBinaries(folder) {
  const installed = programs.folder
  if (!account.uid) return installed
  try {
    await run(path.join(installed, 'pg_ctl'), ['--version'], folder)
    return installed
  } catch {
    const copy = path.join(folder, 'native')
    fs.cpSync(path.dirname(installed), copy, { recursive: true, dereference: true })
    execFileSync('chown', ['-R', `${account.uid}:${account.gid}`, copy])
    return path.join(copy, 'bin')
  }
}

/**
 * Starts a server on a free port of 127.0.0.1. With `standbyOf`, a server from this function, it is a streaming
 * replica of that one, which is stopped for a moment to be copied.
 */
export async function startPostgres({ settings = {}, standbyOf } = {}) {
  const folder = serverFolder('heirloom-postgres-')
  const data = path.join(folder, 'data')
  const log = path.join(folder, 'log')
  const bin = await reachableBinaries(folder)
  const control = (...args) => run(path.join(bin, 'pg_ctl'), ['-D', data, '-s', '-w', ...args], folder)
  const port = await freePort()
  const all = { port, listen_addresses: '127.0.0.1', unix_socket_directories: '', max_connections: 300, ...settings }

  if (standbyOf) {
    await standbyOf.stop()
    await run('cp', ['-Rp', standbyOf.data, data], folder)
    await standbyOf.start()
    fs.writeFileSync(path.join(data, 'standby.signal'), '', { mode: 0o666 })
    if (account.uid) fs.chownSync(path.join(data, 'standby.signal'), account.uid, account.gid)
    all.primary_conninfo = `host=127.0.0.1 port=${standbyOf.port} user=postgres`
  } else {
    await run(
      path.join(bin, 'initdb'),
      ['-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--locale=C', '-N'],
      folder,
    )
  }
  const lines = Object.entries(all).map(([name, value]) => `${name} = '${value}'\n`)
  fs.appendFileSync(path.join(data, 'postgresql.conf'), lines.join(''))

  const server = {
    url: `postgresql://postgres@127.0.0.1:${port}/postgres`,
    port,
    data,
    start: () =>
      control('-l', log, 'start').catch(() => {
        throw new Error(`PostgreSQL did not start:\n${fs.readFileSync(log, 'utf8')}`)
      }),
    /** `immediate` is a crash. */
    stop: (mode = 'fast') => control('-m', mode, 'stop'),
    async remove() {
      process.off('exit', removeOnExit)
      await server.stop('immediate').catch(() => {})
      fs.rmSync(folder, { recursive: true, force: true })
    },
  }
  // The server is a daemon, and an interrupted test run exits without calling `remove`.
  function removeOnExit() {
    spawnSync(path.join(bin, 'pg_ctl'), ['-D', data, '-s', '-w', '-m', 'immediate', 'stop'], {
      ...account,
      cwd: folder,
    })
    fs.rmSync(folder, { recursive: true, force: true })
  }
  process.once('exit', removeOnExit)
  await server.start()
  return server
}

/** For a server whose data nobody will miss. */
export const NOT_DURABLE = { fsync: 'off', synchronous_commit: 'off', full_page_writes: 'off' }
