// Calls Prisma's own parser and validator, which are compiled to WebAssembly.
import wasm from '@prisma/prisma-schema-wasm'
import type { Datamodel } from '../datamodel.ts'
import type { Diagnostic } from '../types.ts'

export type SchemaFile = readonly [path: string, text: string]

export interface PrismaSchema {
  readonly files: readonly SchemaFile[]
  readonly provider: string
  readonly datamodel: Datamodel
}

interface Lint {
  readonly file_name: string
  readonly start: number
  readonly text: string
  readonly is_warning: boolean
}

const HINT = 'Prisma itself rejects this; see https://pris.ly/d/prisma-schema for its syntax.'

export const previewFeatures = (): string[] => JSON.parse(wasm.preview_features())

export function parsePrisma(files: readonly SchemaFile[]): PrismaSchema | Diagnostic[] {
  const request = JSON.stringify({ prismaSchema: files })
  try {
    const datamodel: Datamodel = JSON.parse(wasm.get_datamodel(request))
    const provider: string = JSON.parse(wasm.get_config(request)).config.datasources[0].activeProvider
    return { files, provider, datamodel }
  } catch (error) {
    const errors = lint(files)
    return errors.length > 0 ? errors : [{ message: `Prisma cannot read the schema: ${error}`, hint: HINT }]
  }
}

function lint(files: readonly SchemaFile[]): Diagnostic[] {
  let found: Lint[]
  try {
    found = JSON.parse(wasm.lint(JSON.stringify(files)))
  } catch {
    return []
  }
  const texts = new Map(files)
  return found
    .filter((entry) => !entry.is_warning)
    .map(({ file_name: file, start, text }) => ({
      location: { file, line: lineAt(texts.get(file) ?? '', start) },
      message: text.trim(),
      hint: HINT,
    }))
}

function lineAt(text: string, offset: number): number {
  let line = 1
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++
  return line
}
