import type { Queryable } from '../db/queryable.ts'
import { comparableName, locateTables } from '../db/read-catalog.ts'
import type { Column, Diagnostic, Hop, Model, Navigation, Table } from '../model/types.ts'

interface Index {
  readonly columns: readonly (string | undefined)[]
}

/**
 * The navigations that would scan a whole table for each batch of parents.
 * With a database, its indexes count, whether the schema declares them or not; without one, the schema's.
 */
export async function findMissingIndexes(model: Model, db?: Queryable): Promise<Diagnostic[]> {
  const located = db && (await locateTables(model, db))
  const comparable = (name: string): string => (db ? comparableName(db, name) : name)
  const declaredIndexes = (table: Table): Index[] =>
    [table.key, ...table.indexes].map((columns) => ({ columns: columns.map((column) => comparable(column.dbName)) }))
  const actualIndexes = (table: Table): Index[] | undefined =>
    located
      ?.get(table)
      ?.indexes.filter((index) => !index.partial && ['btree', 'hash'].includes(index.method))
      .map((index) => ({ columns: index.parts.map((part) => part.name && comparable(part.name)) }))

  const missing = new Map<string, Diagnostic>()
  for (const [navigation, { reference }] of backwardHops(model)) {
    const table = reference.columns[0]?.table
    if (!table || table.kind === 'view') continue
    const names = (columns: readonly Column[]): string[] => columns.map((column) => comparable(column.dbName))
    const searched = names(reference.columns)
    const tag = reference.tag ? [reference.tag.column] : []
    const isUsable = (index: Index): boolean => startsWithSome(index, searched, names(tag))
    if ((actualIndexes(table) ?? declaredIndexes(table)).some(isUsable)) continue

    const fields = [...reference.columns, ...tag].map((column) => column.name).join(', ')
    const id = `${table.name}(${fields})`
    if (missing.has(id)) continue
    missing.set(id, {
      location: reference.columns[0]?.location,
      message: `${navigation.owner.name}.${navigation.name} searches ${table.name} by ${fields}, which has no index.`,
      hint: declaredIndexes(table).some(isUsable)
        ? 'The schema declares one that the database lacks. Apply your migrations, or run `heirloom push`.'
        : `Add @@index([${fields}]) to ${table.name}.`,
    })
  }
  return [...missing.values()]
}

/** An index narrows the search when it starts with one of the columns; a link's type column may come before. */
function startsWithSome({ columns }: Index, searched: readonly string[], skipped: readonly string[]): boolean {
  const first = columns.find((name) => name === undefined || !skipped.includes(name))
  return first !== undefined && searched.includes(first)
}

/** A forward hop ends on a unique key, which always has an index. Direct navigations come first, so that a warning names one of them. */
function backwardHops(model: Model): [Navigation, Hop][] {
  const navigations = model.entities.flatMap((entity) =>
    [...entity.fields.values()].filter(
      (field): field is Navigation => field.kind === 'navigation' && field.owner === entity && !field.hidden,
    ),
  )
  return navigations
    .sort((a, b) => a.parts.length - b.parts.length)
    .flatMap((navigation) =>
      navigation.routes
        .flatMap((route) => route.hops.filter((hop) => !hop.forward))
        .map((hop): [Navigation, Hop] => [navigation, hop]),
    )
}
