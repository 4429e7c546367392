import fs from 'node:fs'
import path from 'node:path'
import { openDriver } from '../db/database.ts'
import { errorMessage } from '../db/errors.ts'
import type { Queryable } from '../db/queryable.ts'
import type { DataSource } from '../db/url.ts'
import { introspectFiles, introspect as readSchema } from '../introspect/introspect.ts'
import { SetupError } from '../model/errors.ts'
import { schemaFilesIn } from '../model/load.ts'
import { decodeText } from '../model/text.ts'
import { locateDatabase, locateSchema } from '../server/config/locate.ts'
import type { GatewayOptions } from '../server/config/options.ts'
import type { Flags } from './settings.ts'

export async function introspectCommand(options: GatewayOptions, { out }: Flags): Promise<void> {
  const schemaPath = (await locateSchema(options)).path
  const dataSource = locateDatabase(options, schemaPath)
  if (out === undefined) return void process.stdout.write(await schemaOf(dataSource))
  if (withFileErrors(out, () => isFolder(out))) return updateFolder(dataSource, out)
  if (withFileErrors(out, () => isOneOfSeveralFiles(out, schemaPath)))
    throw new SetupError(`${out} would be one of several schema files. To update them together: --out ${schemaPath}`)
  const existing = withFileErrors(out, () => (fs.existsSync(out) ? decodeText(fs.readFileSync(out)) : undefined))
  save(out, await schemaOf(dataSource, existing))
}

export async function schemaOf(dataSource: DataSource, existing?: string): Promise<string> {
  return (await withReadonlyDriver(dataSource, (db, schema) => readSchema(db, { existing, schema }))).schema
}

async function updateFolder(dataSource: DataSource, folder: string): Promise<void> {
  const found = withFileErrors(folder, () => schemaFilesIn(folder))
  const existing = found.map((file) => [file, decodeText(withFileErrors(file, () => fs.readFileSync(file)))] as const)
  const newModelsFile = path.join(folder, 'introspected.prisma')
  const { files } = await withReadonlyDriver(dataSource, (db, schema) =>
    introspectFiles(db, existing, newModelsFile, schema),
  )
  const before = new Map(existing)
  const changed = files.filter(([file, text]) => text !== before.get(file))
  for (const [file, text] of changed) save(file, text)
  if (changed.length === 0) console.error(`${folder} already matches the database.`)
}

async function withReadonlyDriver<T extends { notes: string[] }>(
  dataSource: DataSource,
  work: (db: Queryable, schema: string | undefined) => Promise<T>,
): Promise<T> {
  const db = await openDriver(dataSource, { readonly: true })
  try {
    const result = await work(db, dataSource.schema)
    for (const note of result.notes) console.error(note)
    return result
  } finally {
    await db.close()
  }
}

const isFolder = (location: string): boolean => fs.statSync(location, { throwIfNoEntry: false })?.isDirectory() === true

/** Whether the file would be read together with others, as the project's schema. */
function isOneOfSeveralFiles(file: string, schema: string): boolean {
  if (!isFolder(schema) || path.relative(schema, file).startsWith('..')) return false
  return schemaFilesIn(schema).some((other) => path.relative(other, file) !== '')
}

/** Writes a temporary file and renames it, so that a failed write cannot lose the user's annotations. */
function save(out: string, text: string): void {
  withFileErrors(out, () => {
    const old = fs.statSync(out, { throwIfNoEntry: false })
    const file = old ? fs.realpathSync(out) : out
    const temporary = `${file}.${process.pid}.tmp`
    const usesCrlf = old && fs.readFileSync(file).includes('\r')
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(temporary, usesCrlf ? text.replaceAll('\n', '\r\n') : text, { mode: old?.mode })
    fs.renameSync(temporary, file)
  })
  console.error(`Wrote ${out}.`)
}

/** Reports a failure of `work` as a failure to write `file`. */
function withFileErrors<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw new SetupError(`Cannot write the schema to ${file}: ${errorMessage(error)}`)
  }
}
