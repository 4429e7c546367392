import type { Dialect } from '../../db/dialect.ts'
import {
  type ColumnTraits,
  type ForeignKeyConstraint,
  NO_TRAITS,
  type TableTraits,
  type TraitsByTable,
} from '../../db/table-traits.ts'
import { cached } from '../../model/collections.ts'
import type { Column, Entity, Model, Table } from '../../model/types.ts'
import type { Association } from './associations.ts'

/** The model together with what the live database does by itself. Every write plan is cached by it. */
export class WriteSchema {
  constructor(
    readonly model: Model,
    readonly dialect: Dialect,
    private readonly traits: TraitsByTable,
    private readonly observes: (leaf: Entity) => boolean,
  ) {}

  table(table: Table): TableTraits {
    return this.traits.get(table) ?? NO_TRAITS
  }

  column(column: Column): ColumnTraits {
    return this.table(column.table).columns.get(column) ?? {}
  }

  /** A hook or the change log hears of changes to some type of this hierarchy. */
  readonly isObserved = byRoot((root) => root.leaves.some(this.observes))

  readonly hasTriggers = byRoot((root) =>
    root.leaves.some(({ tables }) => tables.some((table) => this.table(table).hasTriggers)),
  )

  /** The database's own foreign key behind the association, if it has one. */
  readonly constraintOf = cached(({ reference }: Association): ForeignKeyConstraint | undefined =>
    reference.enforced ? this.foreignKey(reference.columns, reference.references[0]?.table) : undefined,
  )

  /** The database refuses a key that leads nowhere, and every row that it accepts is of a type that may be pointed at. */
  readonly isGuaranteed = cached((association: Association): boolean => {
    const table = this.constraintOf(association)?.target
    const { target, targets } = association
    return !!table && target.root.leaves.every((leaf) => targets.has(leaf) || !leaf.tables.includes(table))
  })

  /** The database does by itself, to a subtype's part of a row, what was done to the part in the table above. */
  followsBase(leaf: Entity, table: Table, event: 'onDelete' | 'onUpdate'): boolean {
    const base = leaf.tables[leaf.tables.indexOf(table) - 1]
    return this.foreignKey(table.key, base)?.[event] === 'Cascade'
  }

  private foreignKey(columns: readonly Column[], target: Table | undefined): ForeignKeyConstraint | undefined {
    const table = columns[0]?.table
    return (table ? this.table(table).foreignKeys : []).find(
      (key) =>
        key.target === target &&
        key.columns.length === columns.length &&
        columns.every((column) => key.columns.includes(column)),
    )
  }
}

function byRoot<T>(make: (root: Entity) => T): (entity: Entity) => T {
  const of = cached(make)
  return (entity) => of(entity.root)
}
