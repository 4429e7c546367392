// The row that a `by` or a `connect` names.

import { enumValue, formatValue, parseValue } from '../../db/values.ts'
import type { ApiError } from '../../model/errors.ts'
import type { ApiType, Column, Entity, Model, ScalarField } from '../../model/types.ts'
import { parseKey } from '../../read/key.ts'
import type { NodeIds } from '../../read/node-id.ts'
import { identityKey } from '../../read/plan/plan.ts'
import { canonicalColumn, type Values } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { validValue } from '../constraints/validation.ts'
import { publicTypeName, writeError } from '../errors.ts'
import { load } from '../execute/load.ts'
import type { Search } from '../execute/search.ts'
import { isA, isAutoincrement } from '../plan/columns.ts'
import type { WriteSchema } from '../plan/write-schema.ts'
import { asObject } from './row-input.ts'
import type { InputWalk } from './walk.ts'

export type FindOptions = Pick<Search, 'lock' | 'withDeleted' | 'allColumns'>

export interface UniqueValues {
  readonly entity: Entity
  readonly fields: readonly ScalarField[]
  /** Null only in a key whose nulls are equal. */
  readonly values: readonly unknown[]
}

/** Reads a key that is no `_ref`. */
export function parseUniqueValues(
  schema: WriteSchema,
  nodeIds: NodeIds,
  type: ApiType,
  input: unknown,
  path: string,
): UniqueValues {
  const { entity, fields, values } =
    keyWithNulls(schema, type, input) ?? plainKey(schema.model, nodeIds, type, input, path)
  return {
    entity,
    fields,
    values: fields.map((field, index) => (values[index] === null ? null : parseValue(field.type, values[index]))),
  }
}

function plainKey(model: Model, nodeIds: NodeIds, type: ApiType, input: unknown, path: string): UniqueValues {
  const key = parseKey(model, type, input, path)
  if (key.kind === 'fields') return { entity: key.type, fields: key.fields, values: key.values }
  const { root, key: values } = nodeIds.decode(String(key.nodeId))
  return { entity: root, fields: root.identity, values }
}

/** Elsewhere a null in a key counts as left out. Under `NULLS NOT DISTINCT` it is a value, and names one row. */
function keyWithNulls(schema: WriteSchema, type: ApiType, input: unknown): UniqueValues | undefined {
  const given = asObject(input)
  const names = Object.keys(given).filter((name) => given[name] !== undefined)
  if (type.kind !== 'entity' || names.every((name) => given[name] !== null)) return undefined
  const isGiven = (key: readonly ScalarField[]): boolean =>
    key.length === names.length && key.every(({ name }) => names.includes(name))
  const takesNulls = (key: readonly ScalarField[]): boolean =>
    key.some(({ column: { table } }) =>
      schema
        .table(table)
        .uniqueKeys.some(
          ({ nullsAreEqual, columns }) =>
            nullsAreEqual && columns.every((column) => key.some((field) => field.column === column)),
        ),
    )
  const fields = type.lookups.find((key) => isGiven(key) && takesNulls(key))
  return fields && { entity: type, fields, values: fields.map(({ name }) => given[name]) }
}

const keyColumns = ({ fields }: UniqueValues): Column[] => fields.map(({ column }) => column)

/** As the columns hold them, which for an `@api.enum` is not the names. */
export const storedValues = ({ fields, values }: UniqueValues): unknown[] =>
  fields.map(({ type, column }, index) =>
    type.enum && !column.type.enum && values[index] !== null
      ? enumValue(type.enum, values[index]).stored
      : values[index],
  )

export class RowKey {
  private constructor(
    private readonly walk: InputWalk,
    readonly type: ApiType,
    /** A string is a `_ref`. */
    private readonly target: string | UniqueValues,
    readonly path: string,
  ) {}

  static parse(walk: InputWalk, type: ApiType, input: unknown, path: string): RowKey {
    const [only, ...others] = Object.entries(asObject(input)).filter(
      ([, value]) => value !== null && value !== undefined,
    )
    const [name, value] = only && others.length === 0 ? only : []
    const ref = name === '_ref' ? value : type.kind === 'entity' ? undefined : asObject(value)._ref
    const { schema, nodeIds } = walk.work.operation
    return new RowKey(
      walk,
      type,
      typeof ref === 'string' ? ref : parseUniqueValues(schema, nodeIds, type, input, path),
      path,
    )
  }

  static ofField(walk: InputWalk, entity: Entity, field: ScalarField, value: unknown, path: string): RowKey {
    return new RowKey(walk, entity, { entity, fields: [field], values: [parseValue(field.type, value)] }, path)
  }

  get isRef(): boolean {
    return typeof this.target === 'string'
  }

  /** The same for two keys that name a row by the same fields. */
  get identity(): string {
    const { target } = this
    if (typeof target === 'string') return `_ref ${target}`
    return identityKey(keyColumns(target)) + this.walk.work.keys.hash(keyColumns(target), storedValues(target))
  }

  /** What a row that is created in place of the named one starts with, where its input has not `given` a value. */
  defaultsFor(leaf: Entity, given: Values): Values {
    const { walk, target, path } = this
    const values = new Map<Column, unknown>()
    if (typeof target === 'string' || !isA(leaf, target.entity)) return values
    for (const [index, field] of target.fields.entries()) {
      const { name, readonly } = field
      const column = canonicalColumn(leaf, field.column)
      if (!readonly && !isAutoincrement(column) && !given.has(column))
        values.set(
          column,
          validValue(walk.work.dialect, target.values[index], { leaf, field, name, path: `${path}.${name}` }),
        )
    }
    return values
  }

  /** Undefined also for a row that the caller may not read, or that is of another type. */
  async find(options: FindOptions): Promise<TrackedRow | undefined> {
    const { walk, target } = this
    const [row] =
      typeof target === 'string' ? [await walk.refs.get(target, this.path)] : await this.search(target, options)
    return row && !row.deleted && isA(row.leaf, this.type) ? row : undefined
  }

  async require(options: FindOptions): Promise<TrackedRow> {
    const row = await this.find(options)
    if (!row) throw this.notFound()
    return row
  }

  /** For a `connect`: the row may be one that this mutation field has yet to insert. */
  async requireOrAwait(options: FindOptions): Promise<TrackedRow> {
    const { walk, target, type } = this
    if (typeof target === 'string') return this.require(options)
    const row =
      (await this.find(options)) ??
      (await walk.refs.awaitKey(keyColumns(target), storedValues(target), () => this.notFound()))
    if (!isA(row.leaf, type) || !isA(row.leaf, target.entity)) throw this.notFound()
    return row
  }

  /** Gives the row that `find` gives, or else that `create` does, here or in another task that wants the same one. */
  async findOrCreate(
    find: () => Promise<TrackedRow | undefined>,
    create: () => Promise<TrackedRow>,
  ): Promise<{ row: TrackedRow; isNew: boolean }> {
    const found = await find()
    if (found) return { row: found, isNew: false }
    const { beingCreated } = this.walk
    const underWay = beingCreated.get(this.identity)
    const other = underWay && (await underWay)
    if (other && !other.deleted && isA(other.leaf, this.type)) return { row: other, isNew: false }
    const row = create()
    beingCreated.set(this.identity, row)
    return { row: await row, isNew: true }
  }

  notFound(where = ''): ApiError {
    const { target, type, path } = this
    const key =
      typeof target === 'string'
        ? `the _ref ${formatValue(target)}`
        : target.fields
            .map(({ name }, index) => `${type.hidden ? 'the value' : name} ${formatValue(target.values[index])}`)
            .join(' and ')
    return writeError(
      'NOT_FOUND',
      { type, path },
      `There is no ${publicTypeName(type)} with ${key}${where}. Check the key.`,
    )
  }

  private search(key: UniqueValues, options: FindOptions): Promise<TrackedRow[]> {
    const [all, values] = [keyColumns(key), storedValues(key)]
    const columns = all.filter((_, index) => values[index] !== null)
    const nullColumns = all.filter((_, index) => values[index] === null)
    const search = { entity: key.entity, columns, nullColumns, fromInput: true, ...options }
    return load(
      this.walk.work,
      search,
      values.filter((value) => value !== null),
    )
  }
}
