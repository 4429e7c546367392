// The only reading code that tells the inheritance strategies apart.

import { and, isNotNull, isNull, join, not, or, type Sql, sql, TRUE, when } from '../db/sql.ts'
import { descendsFrom } from '../model/lineage.ts'
import type { Column, Entity, Field, Table } from '../model/types.ts'
import { itemAt } from './arrays.ts'
import type { Select } from './select.ts'

/** The type that every row of that table has. */
function typeOfTable(entity: Entity, table: Table): Entity {
  let found = entity
  for (let level: Entity | undefined = entity; level; level = level.base) if (level.table === table) found = level
  return found
}

/** One row's tables: the driving table, and the rest of its hierarchy, joined by key when first needed. */
export class RowSource {
  /** Its values come from the change log, so a row that it points at may be gone. */
  readonly isPast: boolean = false
  private readonly aliases = new Map<Table, Sql>()
  private readonly columns = new Map<Column, Sql>()
  private readonly memos = new Map<Field, Map<string, unknown>>()

  constructor(
    readonly select: Select,
    readonly drivingTable: Table,
    readonly alias: Sql,
    private readonly optional: boolean,
  ) {
    this.aliases.set(drivingTable, alias)
  }

  /** Asking again for a field's join or value gives the same object, so that the statement has it only once. */
  memo<T>(field: Field, name: string, make: () => T): T {
    const memos = this.memos.get(field) ?? new Map<string, unknown>()
    this.memos.set(field, memos)
    if (!memos.has(name)) memos.set(name, make())
    return memos.get(name) as T
  }

  /** The same column gives the same object, so that the statement selects it only once. */
  stored(entity: Entity, column: Column): Sql {
    const index = entity.tables.includes(column.table) ? column.table.key.indexOf(column) : -1
    return this.columnValue(entity, this.drivingTable.key[index] ?? column)
  }

  /** The alias of one of the type's own tables, for locking it. */
  aliasOf(entity: Entity, table: Table): Sql {
    this.columnValue(entity, itemAt(table.key, 0))
    return this.aliases.get(table) ?? this.alias
  }

  /** Not null where that table has a part of the row. */
  presence(entity: Entity): Sql {
    return this.columnValue(entity, itemAt(entity.table.key, 0))
  }

  /** The type test: the row is an `entity`, given that it is a `known`. */
  is(entity: Entity, known: Entity = typeOfTable(entity, this.drivingTable)): Sql {
    if (descendsFrom(known, entity)) return TRUE
    if (entity.discriminator) {
      const tag = this.stored(known, entity.discriminator)
      const tags = entity.leaves.flatMap((leaf) => leaf.tags)
      const literals = tags.flatMap((value) => (value === null ? [] : [this.select.compiler.dialect.literal(value)]))
      return or([
        ...(literals.length > 0 ? [sql`${tag} IN (${join(literals)})`] : []),
        ...(tags.includes(null) ? [isNull(tag)] : []),
      ])
    }
    if (!entity.plain || !entity.base) return isNotNull(this.presence(entity))
    const siblings = entity.base.subtypes.filter((subtype) => subtype !== entity)
    return and([this.is(entity.base, known), ...siblings.map((sibling) => not(isNotNull(this.presence(sibling))))])
  }

  /** Whether the caller may read the field, for a source that knows it without the rules. */
  knownReadAccess(_field: Field): Sql | undefined {
    return undefined
  }

  /** From that very table, where `stored` would take a key from the driving table. */
  private columnValue(entity: Entity, column: Column): Sql {
    let value = this.columns.get(column)
    if (!value) {
      value = this.joinColumn(entity, column)
      this.columns.set(column, value)
    }
    return value
  }

  /** Joins the column's table, unless the statement has it already. */
  private joinColumn(entity: Entity, column: Column): Sql {
    const { table } = column
    const { compiler } = this.select
    const known = this.aliases.get(table)
    const alias = known ?? compiler.alias()
    const value = sql`${alias}.${compiler.dialect.identifier(column.dbName)}`
    if (known) return value

    const key = (owner: Sql, part: Column): Sql =>
      compiler.dialect.comparable(part.type, sql`${owner}.${compiler.dialect.identifier(part.dbName)}`)
    // For a row of another subtype the join gets a null key, which spares the lookup. That waits until the conditions
    // are final, since it would keep the database from starting a filter at this table.
    const testsTag = this.select.conditionsAreFinal && entity.discriminator?.table === this.drivingTable
    const isSubtype = testsTag ? this.is(typeOfTable(entity, table)) : TRUE
    const drivingKey = (index: number): Sql => when(isSubtype, key(this.alias, itemAt(this.drivingTable.key, index)))
    const on = and(table.key.map((part, index) => sql`${key(alias, part)} = ${drivingKey(index)}`))
    if (!this.select.hasRoomFor(1))
      return sql`(SELECT ${value} FROM ${compiler.dialect.table(table)} ${alias} WHERE ${on})`
    const level = entity.tables.indexOf(table)
    const isBase = level >= 0 && level < entity.tables.indexOf(this.drivingTable)
    this.select.join(isBase && !this.optional ? 'JOIN' : 'LEFT JOIN', table, alias, on)
    this.aliases.set(table, alias)
    return value
  }
}
