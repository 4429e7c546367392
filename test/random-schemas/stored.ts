// The database's rows, read by plain SQL and put together from their tables.
import assert from 'node:assert/strict'
import type { Api, Data } from '../support/index.ts'
import { type Blueprint, descendants, type Field, isA, keySpaceOf, type Type, tablesOf } from './blueprint.ts'
import { columnsOf } from './prisma-text.ts'

export interface Row {
  readonly type: Type
  /** By the fields' names. `code` is never changed or used again, so it tells a row through new keys and types. */
  readonly values: Record<string, Data>
  /** Not soft-deleted. */
  readonly live: boolean
}

export type Tables = Record<string, Record<string, Data>[]>

export const describeRow = ({ type, values }: Row) => `${type.name} ${JSON.stringify(values)}`
export const live = (rows: readonly Row[]) => rows.filter((row) => row.live)

export async function readTables({ sql, dialect }: Api, blueprint: Blueprint): Promise<Tables> {
  type Column = Pick<Field, 'name' | 'stored'> & Partial<Field>
  const plain = (...names: string[]) => names.map((name) => ({ name, stored: name }))
  const select = ({ stored, scalar }: Column) =>
    scalar === 'DateTime' && dialect === 'postgresql' ? `"${stored}" AT TIME ZONE 'UTC'` : `"${stored}"`
  const decode = ({ scalar }: Column, cell: Data) => {
    if (cell !== null && scalar === 'DateTime') return new Date(cell).toISOString()
    return cell !== null && scalar === 'Boolean' ? Boolean(cell) : cell
  }
  const read = async (name: string, stored: string, columns: Column[]) => {
    const rows = await sql(`SELECT ${columns.map(select)} FROM "${stored}" ORDER BY 1, ${columns.length}`)
    const named = (cells) => columns.map((column, index) => [column.name, decode(column, cells[index])])
    return [name, rows.map((cells) => Object.fromEntries(named(cells)))]
  }
  const reads = [
    ...blueprint.types
      .filter(({ storage }) => storage === 'table')
      .map((table) => read(table.name, table.stored, [...plain('id'), ...columnsOf(blueprint, table)])),
    ...blueprint.joinTables.map(({ name }) => read(name, `_${name}`, plain('A', 'B'))),
    ...(blueprint.recorded.length > 0 ? [read('ChangeLog', 'ChangeLog', plain('id'))] : []),
  ]
  return Object.fromEntries(await Promise.all(reads))
}

/** Throws unless the row is of exactly one type, with all of that type's parts and nothing of another's. */
function assemble(blueprint: Blueprint, tables: Tables, root: Type, id: unknown): Row {
  const family = descendants(root)
  const partIn = (table: Type) => tables[table.name].find((part) => part.id === id)
  const holders = family.filter((type) => type.storage === 'table' && partIn(type))
  const cells = Object.assign({}, ...holders.map(partIn))
  const label = `${root.name} ${JSON.stringify(cells)}`
  const discriminator = blueprint.fieldOf(root, 'discriminator')
  const type = discriminator ? family.find(({ tag }) => tag === cells[discriminator.name]) : holders.at(-1)
  assert(type && !type.abstract, `${label} is of no concrete type`)
  const names = (types: Type[]) => types.map(({ name }) => name)
  assert.deepEqual(names(holders), names(tablesOf(type)), `${label} is a ${type.name}, but in ${names(holders)}`)

  const fields = blueprint.fieldsOf(type)
  for (const { name, required } of fields) assert(!required || cells[name] !== null, `${label} lacks ${name}`)
  for (const field of holders.flatMap((table) => columnsOf(blueprint, table))) {
    const isClear = cells[field.name] === null || JSON.stringify(cells[field.name]) === field.default
    assert(fields.includes(field) || isClear, `${label} has ${field.name}, which is another type's`)
  }
  const mark = blueprint.fieldOf(type, 'mark')
  return { type, values: Object.fromEntries(fields.map(({ name }) => [name, cells[name]])), live: !cells[mark?.name] }
}

export class State {
  readonly rows: Row[]
  readonly #byCode: Map<string, Row>

  constructor(
    blueprint: Blueprint,
    readonly tables: Tables,
  ) {
    this.rows = blueprint.types
      .filter((type) => keySpaceOf(type) === type)
      .flatMap((root) => {
        const parts = descendants(root).flatMap(({ name }) => tables[name] ?? [])
        const rows = [...new Set(parts.map(({ id }) => id))].map((id) => assemble(blueprint, tables, root, id))
        // Generated text keys differ from run to run, and a seed must pick the same rows.
        return typeof parts[0]?.id === 'string' ? rows.sort((a, b) => (a.values.code < b.values.code ? -1 : 1)) : rows
      })
    this.#byCode = new Map(this.rows.map((row) => [row.values.code, row]))
  }

  /** Soft-deleted rows too. */
  of = (type: Type) => this.rows.filter((row) => isA(row.type, type))
  /** That row, of another state, as it is in this one. */
  find = (row: Row) => this.#byCode.get(row.values.code)
}

/** The rows that were of the type before, and still are: each as it was, and as it is. */
export const kept = ({ before, after }: { before: State; after: State }, type: Type): [Row, Row][] =>
  before.of(type).flatMap((old) => {
    const row = after.find(old)
    return row && isA(row.type, type) ? [[old, row]] : []
  })

/** The rows of the type that did not exist before. */
export const created = ({ before, after }: { before: State; after: State }, type: Type) =>
  after.of(type).filter((row) => !before.find(row))

/** The fields that both states of a row have, with different values. */
export const changedFields = (blueprint: Blueprint, old: Row, row: Row) =>
  blueprint.fieldsOf(row.type).filter(({ name }) => name in old.values && old.values[name] !== row.values[name])
