// Runs the built command, as a user would.
import { spawn } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { createClient } from './client.ts'
import { V8_FLAGS } from './v8-flags.ts'

export const COMMAND = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

export interface CommandOptions {
  cwd?: string
  env?: Record<string, string | undefined>
  /** For Node itself, in place of the flags that make it start sooner. Tests of memory use must not have those. */
  flags?: string[]
}

export interface Ended {
  status: number | null
  stdout: string
  stderr: string
}

function start(args: string[], { cwd, env, flags = V8_FLAGS }: CommandOptions) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(DATABASE_URL|HEIRLOOM_|NODE_ENV)/.test(name))
  const child = spawn(process.execPath, [...flags, COMMAND, ...args], {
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
