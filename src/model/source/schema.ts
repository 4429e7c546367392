import type { Diagnostic, Model } from '../types.ts'
import { normalise } from './normalise.ts'
import { type PrismaSchema, parsePrisma } from './prisma.ts'
import type { ScannedFile, SchemaStatement } from './scan.ts'

export interface ValidatedSchema extends PrismaSchema {
  readonly relationMode: Model['relationMode']
}

/** Has Prisma validate the files, for `provider` if that is given. */
export function validateSchema(files: readonly ScannedFile[], provider?: string): ValidatedSchema | Diagnostic[] {
  const parsed = parsePrisma(normalise(files, provider))
  if (Array.isArray(parsed)) return [...(provider ? explainProviderMismatch(files, provider) : []), ...parsed]
  const mode = datasourceSetting(files, 'relationMode') ?? datasourceSetting(files, 'referentialIntegrity')
  return { ...parsed, relationMode: mode?.tokens[2]?.text === '"prisma"' ? 'prisma' : 'foreignKeys' }
}

function explainProviderMismatch(files: readonly ScannedFile[], provider: string): Diagnostic[] {
  const asWritten = parsePrisma(normalise(files))
  if (Array.isArray(asWritten)) return []
  return [
    {
      location: datasourceSetting(files, 'provider')?.location,
      message: `The schema is written for ${asWritten.provider} and is not valid for ${provider}, which the database URL picks.`,
      hint: `Give a ${asWritten.provider} URL, or change the lines that the other errors name. Heirloom serves PostgreSQL and SQLite.`,
    },
  ]
}

function datasourceSetting(files: readonly ScannedFile[], name: string): SchemaStatement | undefined {
  return files
    .flatMap((scanned) => scanned.blocks)
    .find((block) => block.keyword === 'datasource')
    ?.statements.find((statement) => statement.name === name)
}
