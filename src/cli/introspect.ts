import fs from 'node:fs'
import path from 'node:path'
import { openDriver } from '../db/database.ts'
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
  const project = (await locateSchema(options)).path
  const target = locateDatabase(options, project)
  if (out === undefined) return void process.stdout.write(await schemaOf(target))
  if (onFile(out, () => isFolder(out))) return updateFolder(target, out)
  if (onFile(out, () => hasCompany(out, project)))
    throw new SetupError(`${out} would be one of several schema files. To update them together: --out ${project}`)
  const existing = onFile(out, () => (fs.existsSync(out) ? decodeText(fs.readFileSync(out)) : undefined))
  save(out, await schemaOf(target, existing))
}

export async function schemaOf(target: DataSource, existing?: string): Promise<string> {
  return (await reading(target, (db, schema) => readSchema(db, { existing, schema }))).schema
}

async function updateFolder(target: DataSource, folder: string): Promise<void> {
  const found = onFile(folder, () => schemaFilesIn(folder))
  const existing = found.map((file) => [file, decodeText(onFile(file, () => fs.readFileSync(file)))] as const)
  const home = path.join(folder, 'introspected.prisma')
  const { files } = await reading(target, (db, schema) => introspectFiles(db, existing, home, schema))
  const before = new Map(existing)
  const changed = files.filter(([file, text]) => text !== before.get(file))
  for (const [file, text] of changed) save(file, text)
  if (changed.length === 0) console.error(`${folder} already matches the database.`)
}

async function reading<T extends { notes: string[] }>(
  target: DataSource,
  work: (db: Queryable, schema: string | undefined) => Promise<T>,
): Promise<T> {
  const db = await openDriver(target, { readonly: true })
  try {
    const result = await work(db, target.schema)
    for (const note of result.notes) console.error(note)
    return result
  } finally {
    await db.close()
  }
}

const isFolder = (place: string): boolean => fs.statSync(place, { throwIfNoEntry: false })?.isDirectory() === true

/** Whether the file would be read together with others, as the project's schema. */
function hasCompany(file: string, schema: string): boolean {
  if (!isFolder(schema) || path.relative(schema, file).startsWith('..')) return false
  return schemaFilesIn(schema).some((other) => path.relative(other, file) !== '')
}

/** By way of a second file, so that a failed write cannot cost the user's annotations. */
function save(out: string, text: string): void {
  onFile(out, () => {
    const old = fs.statSync(out, { throwIfNoEntry: false })
    const file = old ? fs.realpathSync(out) : out
    const draft = `${file}.${process.pid}.tmp`
    const windows = old && fs.readFileSync(file).includes('\r')
    fs.mkdirSync(path.dirname(file), { recursive: true })
    fs.writeFileSync(draft, windows ? text.replaceAll('\n', '\r\n') : text, { mode: old?.mode })
    fs.renameSync(draft, file)
  })
  console.error(`Wrote ${out}.`)
}

function onFile<T>(file: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw new SetupError(`Cannot write the schema to ${file}: ${(error as Error).message}`)
  }
}
