import type { Diagnostic, Model } from '../types.ts'
import { normalise } from './normalise.ts'
import { type PrismaSchema, parsePrisma } from './prisma.ts'
import type { ScannedFile, SchemaStatement } from './scan.ts'

export interface Schema extends PrismaSchema {
  readonly relationMode: Model['relationMode']
}

/** Has Prisma validate the files, for `provider` if that is given. */
export function readSchema(outlines: readonly ScannedFile[], provider?: string): Schema | Diagnostic[] {
  const parsed = parsePrisma(normalise(outlines, provider))
  if (Array.isArray(parsed)) return [...(provider ? otherProvider(outlines, provider) : []), ...parsed]
  const mode = setting(outlines, 'relationMode') ?? setting(outlines, 'referentialIntegrity')
  return { ...parsed, relationMode: mode?.tokens[2]?.text === '"prisma"' ? 'prisma' : 'foreignKeys' }
}

function otherProvider(outlines: readonly ScannedFile[], provider: string): Diagnostic[] {
  const asWritten = parsePrisma(normalise(outlines))
  if (Array.isArray(asWritten)) return []
  return [
    {
      location: setting(outlines, 'provider')?.location,
      message: `The schema is written for ${asWritten.provider} and is not valid for ${provider}, which the database URL picks.`,
      hint: `Give a ${asWritten.provider} URL, or change the lines that the other errors name. Heirloom serves PostgreSQL and SQLite.`,
    },
  ]
}

function setting(outlines: readonly ScannedFile[], name: string): SchemaStatement | undefined {
  return outlines
    .flatMap((outline) => outline.blocks)
    .find((block) => block.keyword === 'datasource')
    ?.statements.find((statement) => statement.name === name)
}
