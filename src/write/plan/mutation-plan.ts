// How a mutation of one shape is carried out: as a single statement, or in a unit of work.

import type { Column, Entity, Field, Table } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { type Association, associationsFrom } from './associations.ts'
import { type Invariant, invariantsOn } from './invariants.ts'
import { deleteSteps, isDeleteConstrained, isUpdateConstrained } from './referential-actions.ts'
import { rowConstraintsOf } from './row-constraints.ts'
import type { WriteSchema } from './write-schema.ts'

type SingleKind = 'create' | 'update' | 'upsert' | 'delete' | 'restore' | 'convert'
export type MutationKind = SingleKind | 'createMany' | 'updateMany' | 'deleteMany'

/** What is written to one table. */
export interface TableShape {
  readonly table: Table
  /** Their values are parameters. */
  readonly columns: readonly Column[]
  /** Each of these columns copies one of a row that the same mutation inserts. */
  readonly copies: ReadonlyMap<Column, Column>
}

/** A foreign key that the input sets, whose target the caller must be able to see. */
export interface GivenForeignKey {
  readonly association: Association
  readonly skipAccessRules: boolean
  /** A `connect` must find its target, also where the database does not check the key. */
  readonly isConnect: boolean
}

/** What is written to the rows of one type. */
export interface RowsShape {
  readonly leaf: Entity
  /** Bases first. */
  readonly tables: readonly TableShape[]
  readonly guardedFields: readonly Field[]
  readonly foreignKeys: readonly GivenForeignKey[]
}

/** A mutation's input without its values. */
export interface MutationShape {
  readonly action: 'create' | 'update' | 'delete'
  /** Rows come after those that they point at. */
  readonly rows: readonly RowsShape[]
  /** The one of them that the mutation gives as its result. */
  readonly root: RowsShape
  /** For an update or a delete, the columns that find the row: a key, and its version. */
  readonly by: readonly Column[]
  readonly hasSeveralRows: boolean
}

export interface StatementPlan extends MutationShape {
  readonly kind: 'statement'
  /** A constraint or an observer needs the written rows, so the statement gives them to the unit of work. */
  readonly tracksRows: boolean
}

export type MutationPlan = StatementPlan | { readonly kind: 'unitOfWork' }

const UNIT_OF_WORK: MutationPlan = { kind: 'unitOfWork' }

/** The same for shapes that have the same plan. */
export function shapeKey({ action, rows, root, by, hasSeveralRows }: MutationShape): string {
  let key = `${action} ${hasSeveralRows} ${rows.indexOf(root)} ${identityKey(by)}`
  for (const { leaf, tables, guardedFields, foreignKeys } of rows) {
    key += `|${identityKey([leaf, ...guardedFields])}`
    for (const { association, skipAccessRules, isConnect } of foreignKeys)
      key += identityKey([association]) + skipAccessRules + isConnect
    for (const { columns, copies } of tables) key += `/${identityKey(columns)}<${identityKey([...copies].flat())}`
  }
  return key
}

export function planMutation(schema: WriteSchema, shape: MutationShape): MutationPlan {
  const { action, rows, root } = shape
  const tables = rows.flatMap((each) => each.tables.map(({ table }) => table))
  const isPossible =
    new Set(tables).size === tables.length &&
    // A function that the statement calls would not see its other rows.
    !((shape.hasSeveralRows || tables.length > 1) && tables.some((table) => schema.table(table).callsFunctions)) &&
    rows.every(({ leaf, foreignKeys }) => {
      const isChecked = ({ association }: GivenForeignKey): boolean => schema.isGuaranteed(association)
      return allowsSingleStatement(schema, leaf, action) && foreignKeys.every(isChecked)
    })
  if (!isPossible) return UNIT_OF_WORK
  if (action === 'update') {
    const columns = root.tables.flatMap((table) => table.columns)
    const isKey = (column: Column): boolean => column.table.key.includes(column)
    if (columns.some(isKey) || isUpdateConstrained(schema, root.leaf, columns)) return UNIT_OF_WORK
  }
  const tracksRows = rows.some(({ leaf }) => needsTracking(schema, leaf, action))
  // Observers hear of a row after the rows that it points at, and only a unit of work puts a list in that order.
  const isWritten = ({ association }: GivenForeignKey): boolean =>
    rows.some(({ leaf }) => leaf.root === association.target.root)
  if (tracksRows && shape.hasSeveralRows && rows.some(({ foreignKeys }) => foreignKeys.some(isWritten)))
    return UNIT_OF_WORK
  return { ...shape, kind: 'statement', tracksRows }
}

/** The kinds of invariant that change rows, which a result must be read after. */
const DERIVING: readonly Invariant['kind'][] = ['rollup', 'ordering', 'periods', 'ownership']

/** What can be told from the type alone, before any input is read. */
export function allowsSingleStatement(schema: WriteSchema, leaf: Entity, action: MutationShape['action']): boolean {
  if (!schema.dialect.writing.singleStatement || leaf.readonly || leaf.hidden) return false
  if (!leaf.tables.every((table) => storesWhatIsSent(schema, table))) return false
  if (action === 'create')
    return (
      [...invariantsOn(schema.model, leaf).invariants].every(({ kind }) => !DERIVING.includes(kind)) &&
      associationsFrom(schema.model, leaf).every((association) => !association.reference.tag)
    )
  if (leaf.tables.length > 1 || leaf.subtypes.length > 0) return false
  if (action === 'update') return !isUpdateConstrained(schema, leaf, [])
  return (
    !leaf.softDelete && !isDeleteConstrained(schema, leaf) && deleteSteps(schema, leaf).every((step) => !step.needsRows)
  )
}

/** A statement on it writes exactly the rows that it returns, or fails. */
function storesWhatIsSent(schema: WriteSchema, table: Table): boolean {
  const { hasTriggers, hasRowSecurity, returnsRows, columns, foreignKeys } = schema.table(table)
  return (
    returnsRows &&
    !hasTriggers &&
    !hasRowSecurity &&
    ![...columns.values()].some(({ deniesSelect }) => deniesSelect) &&
    !foreignKeys.some(({ deferred }) => deferred)
  )
}

export function needsTracking(schema: WriteSchema, leaf: Entity, action: MutationShape['action']): boolean {
  if (schema.isObserved(leaf)) return true
  if (action !== 'create') return false
  const { required, enums, unchecked, immutableInverses } = rowConstraintsOf(schema, leaf)
  return (
    invariantsOn(schema.model, leaf).invariants.size > 0 ||
    [required, enums, unchecked, immutableInverses].some(({ length }) => length > 0)
  )
}
