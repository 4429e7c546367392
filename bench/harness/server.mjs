import { spawn } from 'node:child_process'
import { randomBytes } from 'node:crypto'
import { once } from 'node:events'
import { CACHE } from '../setup/paths.mjs'

export const JWT_SECRET = randomBytes(32).toString('hex')
const PROBE = new URL('probe.mjs', import.meta.url).href
const START_MS = 300_000
const ANSWER_MS = 60_000

const running = new Set()
export const stopServers = () => Promise.all([...running].map((server) => server.stop()))

/** Starts a server in a process of its own, and waits until it prints its address. */
export async function startServer({ name, db, node, args, env }) {
  const child = spawn(node, ['--import', PROBE, ...args], {
    cwd: CACHE,
    // Nothing is inherited, so that no setting of the shell reaches one server and not another.
    env: { NODE_ENV: 'production', TZ: 'UTC', SystemRoot: process.env.SystemRoot, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  })
  let output = ''
  const closed = once(child, 'close')
  const unlessEnded = async (promise) => {
    const ended = Symbol()
    const result = await Promise.race([promise, closed.then(() => ended)])
    if (result === ended) throw new Error(`${name} ended early:\n${output}`)
    return result
  }
  const server = {
    name,
    db,
    /** The end of what it has printed. */
    output: () => output,
    /** One request. Gives its whole answer. */
    async send({ token, ...body }) {
      const response = await fetch(server.url, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
        body: JSON.stringify(body),
        signal: AbortSignal.timeout(ANSWER_MS),
      })
      return response.json()
    },
    /** One request. Gives its `data`, and throws on any error. */
    async ask(call) {
      const { data, errors } = await server.send(call)
      if (errors || !data) throw new Error(`${name} failed ${call.query}\n${JSON.stringify(errors)}\n${output}`)
      return data
    },
    /** Asks probe.mjs, inside the server. */
    async probe(question) {
      child.send(question, () => {})
      const [{ answer }] = await unlessEnded(once(child, 'message'))
      return answer
    },
    async stop() {
      running.delete(server)
      child.kill('SIGKILL')
      await closed
    },
  }
  running.add(server)
  const address = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`${name} did not start:\n${output}`)), START_MS).unref()
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        output = (output + chunk).slice(-2000)
        const found = output.match(/ready at (http:\/\/127\.0\.0\.1:\d+\/graphql)/)
        if (found) resolve(new URL(found[1]))
      })
    }
  })
  server.url = await unlessEnded(address)
  return server
}
