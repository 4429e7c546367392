// Runs the demo and the examples as their READMEs say.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import { seed } from '../../prisma/seed/index.ts'
import { createClient, createDatabase, startGateway } from '../support/index.ts'
import { V8_FLAGS } from '../support/v8-flags.ts'

/** A SQLite database as `npm start` leaves it. */
export async function demoDatabase() {
  const db = await createDatabase('sqlite')
  const api = await startGateway({ dialect: 'sqlite', schema: fs.readFileSync('prisma/schema.prisma', 'utf8') })
  await seed(api.gateway.prisma)
  await api.sql('VACUUM INTO ?', [db.url.slice('file:'.length)])
  await api.close()
  return db
}

/** `npx jiti examples/<name>/main.ts`, on a free port. */
export async function runExample(name: string, args: string[] = [], env: Record<string, string> = {}) {
  const child = spawn(
    process.execPath,
    [...V8_FLAGS, 'node_modules/jiti/lib/jiti-cli.mjs', `examples/${name}/main.ts`, ...args],
    {
      env: { ...process.env, PORT: '0', ...env },
    },
  )
  const ended = once(child, 'close')
  let output = ''
  const url = await new Promise<string>((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => {
        output += text
        const ready = /ready at (\S+)\n/.exec(output)?.[1]
        if (ready) resolve(ready)
      })
    }
    void ended.then(() => reject(new Error(`The example ended:\n${output}`)))
  })
  return { ...createClient((init) => fetch(url, init)), url, stop: () => child.kill() && ended }
}

/** The operations in an example's README. */
export const operationsOf = (name: string) =>
  [...fs.readFileSync(`examples/${name}/README.md`, 'utf8').matchAll(/```graphql\n([^`]+)```/g)].map(([, text]) => text)
