// A mutation's input as a shape and its values, for a single statement. Only plain input can be read in this way:
// values, `connect` by the referenced key, and nested `create`.

import { isDeepStrictEqual } from 'node:util'
import { callerAccess } from '../../authorization/rules.ts'
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Column, Entity, Field, Reference, ValueType } from '../../model/types.ts'
import { itemAt } from '../../sql/arrays.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { coerceKey } from '../changes/key-comparer.ts'
import { canonicalColumn, isComplete, Snapshot } from '../changes/snapshot.ts'
import { timestampFor } from '../execute/defaults.ts'
import { partIn, typeValues } from '../execute/insert.ts'
import { fillDefaults } from '../execute/insert-table.ts'
import { timestampColumns } from '../execute/update.ts'
import { type Association, associationOf, associationsFrom } from '../plan/associations.ts'
import { columnsOf, isA, isForward, referenceColumns } from '../plan/columns.ts'
import {
  allowsSingleStatement,
  type MutationKind,
  type MutationShape,
  type RowsShape,
  type TableShape,
} from '../plan/mutation-plan.ts'
import { Assignment, type InputContext } from './assignment.ts'
import { isOneToOne } from './disconnect.ts'
import { asObject, type CreateInput, createInputOf, parseRowInput, type RelationInput } from './row-input.ts'
import { parseUniqueValues, storedValues, type UniqueValues } from './row-key.ts'

/** As far as the input tells. */
export interface NewRow {
  readonly state: Snapshot
  readonly path: string
}

export interface StatementInput {
  readonly shape: MutationShape
  /** For each table of the shape, in order, its rows. An update's or delete's row starts with the values of `by`. */
  readonly values: readonly (readonly unknown[])[][]
  /** For an update or a delete. */
  readonly key?: UniqueValues
  /** For a create: the new rows of each type. */
  readonly created: ReadonlyMap<RowsShape, readonly NewRow[]>
  readonly inputRows: number
  readonly changedRows: number
}

/** Undefined for any other input, and for one that is wrong: saying why is left to the unit of work. */
export async function readStatementInput(
  context: InputContext,
  { kind, type, args }: { readonly kind: MutationKind; readonly type: ApiType; readonly args: InputObject },
): Promise<StatementInput | undefined> {
  const reader = new StatementInputReader(context)
  try {
    if (kind === 'create') return await reader.create([createInputOf(type, args.data, 'data')])
    if (kind === 'createMany') return await reader.create(createInputsOf(type, args.data, 'data'))
    return (kind === 'update' || kind === 'delete') && type.kind === 'entity'
      ? reader.change(kind, type, args)
      : undefined
  } catch (error) {
    if (error === NOT_PLAIN || error instanceof ApiError) return undefined
    throw error
  }
}

const NOT_PLAIN = Symbol('not plain')

function requirePlain(condition: unknown): asserts condition {
  if (!condition) throw NOT_PLAIN
}

const createInputsOf = (type: ApiType, inputs: unknown, path: string): CreateInput[] =>
  Array.isArray(inputs) ? inputs.map((input, index) => createInputOf(type, input, `${path}[${index}]`)) : []

/** The one thing that a nested write does, and the reference that it does it along. */
function nestedWrite({ navigation, input }: RelationInput): { name: string; value: unknown; reference: Reference } {
  const [only, ...others] = Object.entries(asObject(input)).filter(([, value]) => value != null)
  const [route, ...otherRoutes] = navigation.routes
  requirePlain(only && route && others.length + otherRoutes.length === 0)
  requirePlain(navigation.origin === 'relation' && !navigation.values && route.hops.length === 1)
  const [{ reference }] = route.hops
  // A key of another type would be converted by the database, and perhaps not as a unit of work converts it.
  requirePlain(reference.columns.every(({ type }, index) => isSameType(type, itemAt(reference.references, index).type)))
  return { name: only[0], value: only[1], reference }
}

const isSameType = (left: ValueType, right: ValueType): boolean =>
  left.scalar === right.scalar && isDeepStrictEqual(left.native, right.native)

/** A row of the input, with its `connect`s turned into foreign keys. */
interface ParsedRow {
  readonly assignment: Assignment
  readonly creates: readonly RelationInput[]
  readonly isEmpty: boolean
}

class StatementInputReader {
  private readonly created = new Map<RowsShape, readonly NewRow[]>()
  private readonly values: (readonly unknown[])[][] = []
  private inputRows = 0
  private changedRows = 0

  constructor(private readonly context: InputContext) {}

  async create(inputs: readonly CreateInput[]): Promise<StatementInput> {
    const root = await this.newRows(inputs)
    const { created, values, inputRows, changedRows } = this
    const rows = [...created.keys()]
    const shape = { action: 'create', rows, root, by: [], hasSeveralRows: changedRows > 1 } as const
    return { shape, values, created, inputRows, changedRows }
  }

  change(action: 'update' | 'delete', leaf: Entity, args: InputObject): StatementInput {
    const { schema, dialect, operation } = this.context
    this.requireAllowed(leaf, action)
    const key = parseUniqueValues(schema, operation.nodeIds, leaf, args.by, 'by')
    const by = key.fields.map(({ column }) => column)
    const keyValues = storedValues(key).map((value, index) => coerceKey(dialect, itemAt(by, index), value))
    requirePlain(isA(leaf, key.entity) && isComplete(keyValues))

    const row = this.parseRow(leaf, args.data ?? {}, 'data')
    const { assignment } = row
    const { values } = assignment
    if (action === 'update') {
      requirePlain(!row.isEmpty && row.creates.length === 0)
      assignment.stamp('update')
      assignment.requireValues(values.keys())
      for (const column of timestampColumns(leaf))
        if (!values.has(column)) values.set(column, timestampFor(column, operation.now))
      requirePlain(values.size > 0 && !by.some((column) => values.has(column)))
    }
    if (leaf.version) {
      requirePlain(typeof args.version === 'number')
      by.push(leaf.version.column)
      keyValues.push(args.version)
      if (action === 'update') values.set(leaf.version.column, args.version + 1)
    }

    const columns = leaf.table.columns.filter((column) => values.has(column))
    const root = this.rowsShape(leaf, [{ table: leaf.table, columns, copies: new Map() }], [assignment])
    const rows = [[...keyValues, ...columns.map((column) => values.get(column))]]
    const shape = { action, rows: [root], root, by, hasSeveralRows: false }
    return { shape, values: [rows], key, created: this.created, inputRows: this.inputRows, changedRows: 1 }
  }

  /** `parent` is the reference by which the rows point at the row that they are nested in. */
  private async newRows(inputs: readonly CreateInput[], parent?: Reference): Promise<RowsShape> {
    const leaf = inputs[0]?.leaf
    requirePlain(leaf && inputs.every((input) => input.leaf === leaf))
    this.requireAllowed(leaf, 'create')
    this.inputRows += inputs.length
    this.changedRows += inputs.length
    const rows = inputs.map(({ input, path }) => this.parseRow(leaf, input, path))
    // With several rows, the statement could not tell which one a nested row or a subtype's part belongs to.
    const creates = rows.flatMap((row) => row.creates)
    requirePlain(rows.length === 1 || (creates.length === 0 && leaf.tables.length === 1))

    const copies = new Map<Column, Column>()
    const link = ({ columns, references }: Reference): void => {
      requirePlain(references.every(({ nullable }) => !nullable))
      for (const [index, column] of columns.entries()) {
        requirePlain(!copies.has(canonicalColumn(leaf, column)))
        copies.set(canonicalColumn(leaf, column), itemAt(references, index))
      }
    }
    if (parent) link(parent)
    for (const relation of creates) if (isForward(relation.navigation)) link(await this.nestedRows(relation))

    const uncopied = columnsOf(leaf).filter((column) => !copies.has(column))
    const created = rows.map(({ assignment }) => {
      assignment.stamp('create')
      assignment.addInitialValues()
      assignment.requireValues(uncopied)
      for (const column of copies.keys()) {
        requirePlain(!assignment.values.has(column))
        assignment.linked.add(column)
      }
      for (const [column, value] of typeValues(leaf)) assignment.values.set(canonicalColumn(leaf, column), value)
      return { state: new Snapshot(leaf, assignment.values), path: assignment.path }
    })
    const tables = await this.newParts(leaf, created, copies)
    const assignments = rows.map(({ assignment }) => assignment)
    const shape = this.rowsShape(leaf, tables, assignments)
    this.created.set(shape, created)
    for (const relation of creates) if (!isForward(relation.navigation)) await this.nestedRows(relation)
    return shape
  }

  private async nestedRows(relation: RelationInput): Promise<Reference> {
    const { navigation, path } = relation
    const { value, reference } = nestedWrite(relation)
    requirePlain(this.context.schema.isGuaranteed(associationOf(this.context.model, reference)))
    const inputs = navigation.list
      ? createInputsOf(navigation.target, value, `${path}.create`)
      : [createInputOf(navigation.target, value, `${path}.create`)]
    await this.newRows(inputs, isForward(navigation) ? undefined : reference)
    return reference
  }

  private async newParts(
    leaf: Entity,
    rows: readonly NewRow[],
    linked: ReadonlyMap<Column, Column>,
  ): Promise<TableShape[]> {
    const shapes: TableShape[] = []
    for (const table of leaf.tables) {
      const copies = new Map([...linked].filter(([column]) => column.table === table))
      if (table !== leaf.root.table) for (const column of table.key) copies.set(column, canonicalColumn(leaf, column))
      const parts = rows.map(({ state }) => partIn(table, state))
      await fillDefaults(this.context, table, parts)
      const first = itemAt(parts, 0)
      const columns = table.columns.filter((column) => first.has(column) && !copies.has(column))
      requirePlain(columns.length > 0 || (copies.size > 0 && rows.length === 1))
      requirePlain(parts.every((part) => part.size === first.size && columns.every((column) => part.has(column))))
      this.values.push(parts.map((part) => columns.map((column) => part.get(column))))
      shapes.push({ table, columns, copies })
    }
    return shapes
  }

  private parseRow(leaf: Entity, given: unknown, path: string): ParsedRow {
    const input = parseRowInput(this.context, leaf, given, path)
    requirePlain(input.ref === undefined && input.increments.length === 0)
    const assignment = new Assignment(this.context, leaf, input, path)
    const creates = input.relations.filter((relation) => {
      const { name, value, reference } = nestedWrite(relation)
      if (name === 'create') return true
      requirePlain(name === 'connect' && isForward(relation.navigation))
      assignment.link(this.connectedKey(relation, reference, value), relation.path)
      this.inputRows++
      return false
    })
    return { assignment, creates, isEmpty: input.fields.size === 0 }
  }

  /** The foreign key for a `connect` that names its target by the very columns that the key copies. */
  private connectedKey({ navigation, path }: RelationInput, reference: Reference, by: unknown): Map<Column, unknown> {
    const { schema, dialect, operation } = this.context
    requirePlain(asObject(by)._ref == null && !isOneToOne(reference))
    const key = parseUniqueValues(schema, operation.nodeIds, navigation.target, by, path)
    const { columns, references } = reference
    requirePlain(key.fields.length === columns.length)
    requirePlain(navigation.target.leaves.every((leaf) => isA(leaf, key.entity)))
    const given = storedValues(key)
    const values = references.map((target, index) => {
      const at = key.fields.findIndex(({ column }) => column === canonicalColumn(key.entity, target))
      // Under a caseless key, the foreign key must copy the target's own spelling.
      requirePlain(at >= 0 && !schema.column(target).equality)
      return coerceKey(dialect, itemAt(columns, index), given[at])
    })
    // The column would round a value that it cannot hold, to the key of another row.
    const fits = (column: Column, index: number): boolean => !dialect.writing.valueProblem(column.type, values[index])
    requirePlain(isComplete(values) && columns.every(fits))
    return new Map(columns.map((column, index) => [column, values[index]]))
  }

  private rowsShape(leaf: Entity, tables: readonly TableShape[], assignments: readonly Assignment[]): RowsShape {
    const guardedFields = new Set<Field>(assignments.flatMap((assignment) => assignment.guardedFields))
    const foreignKeys = associationsFrom(this.context.model, leaf).flatMap((association: Association) => {
      const columns = referenceColumns(association.reference).map((column) => canonicalColumn(leaf, column))
      const isCopied = (column: Column): boolean => tables.some(({ copies }) => copies.has(column))
      if (columns.every(isCopied)) return []
      const isSet = ({ values }: Assignment): boolean =>
        columns.some((column) => isCopied(column) || values.has(column))
      if (!assignments.some(isSet)) return []
      const isStamped = ({ stamped, linked }: Assignment): boolean =>
        columns.every((column) => stamped.has(column) && !linked.has(column))
      const skipAccessRules = association.target.hidden || assignments.every(isStamped)
      const isConnect = assignments.some(({ linked }) =>
        columns.some((column) => linked.has(column) && !isCopied(column)),
      )
      return [{ association, skipAccessRules, isConnect }]
    })
    return { leaf, tables, guardedFields: [...guardedFields], foreignKeys }
  }

  private requireAllowed(leaf: Entity, action: MutationShape['action']): void {
    const { schema } = this.context
    requirePlain(allowsSingleStatement(schema, leaf, action))
    requirePlain(callerAccess(this.context, this.context.operation.context, leaf, action) !== 'none')
  }
}
