// Reads prisma.config.ts without the `prisma` package, which would double the size of an install.
import path from 'node:path'
import { findConfig, importConfig, readEnv } from './files.ts'
import { isRecord } from './validate.ts'

/** The schema path that Prisma's config file names, relative to the working directory. */
export async function schemaInPrismaConfig(): Promise<string | undefined> {
  const file = findConfig('prisma.config', '.config/prisma')
  if (!file) return undefined
  const variables = readEnv()
  const prismaConfig = {
    // Prisma's own copies `schema` unchanged, and checks only settings that Heirloom does not read.
    defineConfig: (config: unknown) => config,
    // Prisma's own throws for an unset variable, which would stop the commands that need no database.
    env: (name: string) => variables[name] ?? '',
  }
  const modules = { 'prisma/config': prismaConfig, '@prisma/config': prismaConfig, 'dotenv/config': {} }
  const config = await importConfig(file, modules)
  if (!isRecord(config) || typeof config.schema !== 'string' || config.schema === '') return undefined
  return path.relative('.', path.resolve(path.dirname(file), config.schema)) || '.'
}
