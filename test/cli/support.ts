import fs from 'node:fs'
import path from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { datasource, heirloom, scratch, serve } from '../support/index.ts'

export const SCHEMA = 'prisma/schema.prisma'

export const books = (more = '', provider = 'sqlite') =>
  `${datasource(provider)}model Book {\n  id Int @id\n  title String\n  ${more}\n}\n`

/** A folder to run the command in. `flags` are Node's. */
export function project(files: Record<string, string> = { [SCHEMA]: books() }, flags?: string[]) {
  const cwd = scratch(files)
  return {
    cwd,
    has: (name) => fs.existsSync(path.join(cwd, name)),
    write: (name, text) => fs.writeFileSync(path.join(cwd, name), text),
    run: (args, env?) => heirloom(args, { cwd, env, flags }),
    /** What it printed, on both streams. */
    async succeeds(args, env?) {
      const ended = await heirloom(args, { cwd, env, flags })
      expect(ended.status, ended.stderr).toBe(0)
      return ended
    },
    /** Its message, which has no stack and no password in it. */
    async fails(args, env?) {
      const { status, stdout, stderr } = await heirloom(args, { cwd, env, flags })
      expect({ status, stdout }, stderr).toEqual({ status: 1, stdout: '' })
      expect(stderr).not.toMatch(/^\s+at |node:internal|HEIRLOOM_DEBUG|hunter2/m)
      return stderr
    },
    async serve(args, env?) {
      const server = await serve(args, { cwd, env, flags })
      onTestFinished(() => void server.stop('SIGKILL'))
      return server
    },
  }
}
