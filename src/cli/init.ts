import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { errorMessage } from '../db/errors.ts'
import { SetupError } from '../model/errors.ts'
import { FIRST_OPERATIONS, GITIGNORE, SCHEMA } from './init-template.ts'

/** Starts a project in `folder`, and gives the text to print. */
export function init(folder: string = process.cwd()): string {
  const written = ['prisma/schema.prisma']
  try {
    const existing = findSchema(folder)
    if (existing) {
      throw new SetupError(
        `${existing} already exists, so nothing was written. Run \`heirloom dev\` to serve it, or \`heirloom init\` in another folder.`,
      )
    }
    mkdirSync(join(folder, 'prisma'), { recursive: true })
    writeFileSync(join(folder, 'prisma/schema.prisma'), SCHEMA, { flag: 'wx' })
    if (!existsSync(join(folder, '.gitignore'))) {
      writeFileSync(join(folder, '.gitignore'), GITIGNORE, { flag: 'wx' })
      written.push('.gitignore')
    }
  } catch (error) {
    if (error instanceof SetupError) throw error
    throw new SetupError(`Cannot start a project in ${folder}: ${errorMessage(error)}`)
  }
  return `Wrote ${written.join(' and ')}.\n\nRun \`npx heirloom dev\`, open the address it prints, and try:\n\n${FIRST_OPERATIONS}`
}

/** Prisma reads a folder's files as one schema, so a file of any name is in the way. */
function findSchema(folder: string): string | undefined {
  if (existsSync(join(folder, 'schema.prisma'))) return 'schema.prisma'
  if (!existsSync(join(folder, 'prisma'))) return undefined
  const files = readdirSync(join(folder, 'prisma'), { recursive: true, encoding: 'utf8' })
  const file = files.find((name) => name.endsWith('.prisma'))
  return file && join('prisma', file)
}
