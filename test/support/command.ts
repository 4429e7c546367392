// Runs the built command, as a user would.
import { execFileSync, spawn } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { inject } from 'vitest'
import { createClient } from './client.ts'
import { COMPILER_FLAGS } from './v8-flags.ts'

export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

export interface CommandOptions {
  cwd?: string
  env?: Record<string, string | undefined>
  /** For Node itself. With these, even none, dist/ runs as it is installed; without, a bundle of it that starts sooner. */
  flags?: string[]
}

export interface Ended {
  status: number | null
  stdout: string
  stderr: string
}

/** Node's arguments for the bundled command. Loading modules one by one is most of the time that a start takes. */
function bundledCommand() {
  const bundle = path.join(inject('scratch'), 'command.cjs')
  if (!fs.existsSync(bundle)) execFileSync(process.execPath, [path.join(import.meta.dirname, 'bundle.mjs'), bundle])
  return [path.join(import.meta.dirname, 'run-bundle.cjs'), bundle, COMPILER_FLAGS.join(' ')]
}

/** The command's own settings, and certificates that Node would parse on each start. */
const NOT_INHERITED = /^(DATABASE_URL|HEIRLOOM_|NODE_ENV|NODE_EXTRA_CA_CERTS)/

function start(args: string[], { cwd, env, flags }: CommandOptions) {
  const inherited = Object.entries(process.env).filter(([name]) => !NOT_INHERITED.test(name))
  const child = spawn(process.execPath, [...(flags ? [...flags, COMMAND] : bundledCommand()), ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
  })
  const output = { stdout: '', stderr: '' }
  for (const name of ['stdout', 'stderr'] as const) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text
    })
  }
  const kill = () => child.kill('SIGKILL')
  process.once('exit', kill)
  const ended = new Promise<Ended>((resolve) =>
    child.once('close', (status) => {
      process.off('exit', kill)
      resolve({ status, ...output })
    }),
  )
  return { child, output, ended }
}

export const heirloom = (args: string[], options: CommandOptions = {}) => start(args, options).ended

/** Runs `heirloom serve`, or `dev` if that is the first argument, on a free port. Gives a client once it is ready. */
export async function serve(args: string[] = [], options: CommandOptions = {}) {
  const named = args[0] === 'dev' || args[0] === 'serve'
  const { child, output, ended } = start([...(named ? [] : ['serve']), ...args, '--port', '0'], options)
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', () => {
      const ready = /ready at (\S+)\n/.exec(output.stdout)?.[1]
      if (ready) resolve(ready)
    })
    void ended.then(({ status, stderr }) => reject(new Error(`The server ended with status ${status}:\n${stderr}`)))
  })
  const client = createClient((init) => fetch(url, init))
  return {
    ...client,
    post: client.run,
    url,
    pid: child.pid,
    /** What it has printed so far. */
    output,
    ended,
    stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal)
      return ended
    },
  }
}
