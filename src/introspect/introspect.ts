import type { Catalog, DbObject } from '../db/catalog.ts'
import type { Queryable } from '../db/queryable.ts'
import { introspectionOf, readCatalog } from '../db/read-catalog.ts'
import { groupBy } from '../model/collections.ts'
import { compileModel } from '../model/compile.ts'
import { ModelError, SetupError } from '../model/errors.ts'
import type { SchemaFile } from '../model/source/prisma.ts'
import { nameFields } from './draft/field-names.ts'
import { inferHierarchies } from './draft/hierarchies.ts'
import { inferJoinTables } from './draft/join-tables.ts'
import { draftModels } from './draft/models.ts'
import { draftRelations } from './draft/relations.ts'
import { sampleTypes } from './draft/sample.ts'
import { chooseTables, reachableSchemas } from './draft/scope.ts'
import { inferTrees } from './draft/trees.ts'
import type { DraftSchema } from './draft/types.ts'
import { markUnserved } from './draft/unserved.ts'
import { toBlocks } from './text/blocks.ts'
import type { Document } from './text/document.ts'
import { ExistingSchema, settingValues } from './text/existing.ts'
import { mergeDocument } from './text/merge.ts'
import { readDocument } from './text/read-document.ts'
import { withSettings } from './text/settings.ts'
import { printDocument } from './text/syntax.ts'

export interface IntrospectOptions {
  /** The text of a schema for this database, whose names, comments and annotations are to be kept. */
  readonly existing?: string
  /** The database schema that the URL names. Without one, all are read. */
  readonly schema?: string
}

export interface Introspection {
  readonly schema: string
  /** What was left out, removed or changed, for the user to read. */
  readonly notes: string[]
}

/** Describes a database as an annotated Prisma schema. It only reads. */
export async function introspect(db: Queryable, options: IntrospectOptions = {}): Promise<Introspection> {
  const { document, notes } = await updateDocument(db, readDocument(options.existing ?? ''), options.schema)
  const schema = printDocument(document)
  return { schema, notes: [...notes, ...(options.existing ? modelErrors([['schema.prisma', schema]]) : [])] }
}

/** The same for a schema of several files. Each block stays in its file, and new ones go to `fileForNewBlocks`. */
export async function introspectFiles(
  db: Queryable,
  existing: readonly SchemaFile[],
  fileForNewBlocks: string,
  schema?: string,
): Promise<{ files: SchemaFile[]; notes: string[] }> {
  const parsed = new Map(existing.map(([path, text]) => [path, readDocument(text, path)]))
  const blocks = [...parsed].flatMap(([file, one]) => one.blocks.map((block) => ({ ...block, file })))
  const { document, notes } = await updateDocument(db, { blocks, closingLines: [] }, schema)
  const byFile = groupBy(document.blocks, (block) => block.file ?? fileForNewBlocks)
  const files = [...new Set([...parsed.keys(), ...byFile.keys()])].map(
    (path): SchemaFile => [
      path,
      printDocument({ blocks: byFile.get(path) ?? [], closingLines: parsed.get(path)?.closingLines ?? [] }),
    ],
  )
  return { files, notes: [...notes, ...modelErrors(files)] }
}

async function updateDocument(
  db: Queryable,
  document: Document,
  urlSchema: string | undefined,
): Promise<{ document: Document; notes: string[] }> {
  const provider = db.dialect.name
  const [declared = provider] = settingValues(document, 'datasource', 'provider')
  // By prefix, because Prisma also accepts `postgres`.
  if (!provider.startsWith(declared)) {
    throw new SetupError(
      `The existing schema is for ${declared}, but the database is ${provider}. Write to another file.`,
    )
  }
  const backend = introspectionOf(db)
  const defaultSchema = backend.schemas && (urlSchema ?? backend.schemas.defaultName)
  const existing = new ExistingSchema(document, provider, backend, defaultSchema)
  const catalog = await readCatalog(db)
  const schemas = backend.schemas && chooseSchemas(catalog, existing, urlSchema, defaultSchema)
  const draft: DraftSchema = { provider, backend, existing, schemas, models: [], enums: [], notes: [] }
  const { notes } = draft

  const inScope = ({ schema }: DbObject): boolean => (schemas ?? [defaultSchema]).includes(schema)
  const tables = chooseTables(catalog.tables.filter(inScope), existing, notes)
  const enums = catalog.enums.filter((type) => inScope(type) && type.values.length > 0)
  const others = new Set(catalog.tables.filter((table) => !inScope(table)).map(({ schema }) => JSON.stringify(schema)))
  if (others.size > 0) notes.push(`Left out the other database schemas: ${[...others].join(', ')}.`)
  if (tables.length === 0) {
    throw new SetupError(['The database has no tables to describe. Check the URL.', ...notes].join('\n'))
  }

  draftModels(draft, tables, enums, defaultSchema)
  await sampleTypes(draft, db)
  markUnserved(draft)
  draftRelations(draft)
  await inferHierarchies(draft, db)
  inferJoinTables(draft)
  inferTrees(draft)
  nameFields(draft)

  return { document: withSettings(mergeDocument(existing, toBlocks(draft), notes), draft), notes }
}

/** Undefined when the default schema is the only one. An existing datasource has already made the choice. */
function chooseSchemas(
  catalog: Catalog,
  { document }: ExistingSchema,
  urlSchema: string | undefined,
  defaultSchema: string | undefined,
): string[] | undefined {
  if (document.blocks.some((block) => block.keyword === 'datasource')) {
    const listed = settingValues(document, 'datasource', 'schemas')
    return listed.length > 0 ? listed : undefined
  }
  const start = urlSchema
    ? [urlSchema]
    : catalog.tables.filter((table) => !table.fromExtension).map(({ schema }) => schema)
  const schemas = reachableSchemas(catalog, start)
  return schemas.every((schema) => schema === defaultSchema) ? undefined : schemas
}

/** Compiles the result, because an annotation that was kept may name something that no longer exists. */
function modelErrors(files: readonly SchemaFile[]): string[] {
  try {
    compileModel(files)
    return []
  } catch (error) {
    if (!(error instanceof ModelError)) throw error
    return error.diagnostics.map(({ location, message }) => {
      const file = files.length > 1 && location ? ` of ${location.file}` : ''
      return `Mend line ${location?.line ?? 1}${file}: ${message}`
    })
  }
}
