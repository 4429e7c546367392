// The row that a `by` or a `connect` names.

import { enumValue, formatValue, parseValue } from '../../db/values.ts'
import type { ApiError } from '../../model/errors.ts'
import type { ApiType, Column, Entity, ScalarField } from '../../model/types.ts'
import { parseKey } from '../../read/key.ts'
import { identify } from '../../read/plan/plan.ts'
import type { InputObject } from '../../sql/filter/arguments.ts'
import { refusal } from '../errors.ts'
import { isA } from '../facts.ts'
import { isAutoincrement } from '../store/defaults.ts'
import { load } from '../store/load.ts'
import type { Search } from '../store/search.ts'
import { home, type Stored, type Values } from '../stored.ts'
import type { Work } from '../work.ts'
import { inputValue } from './value.ts'

type Options = Pick<Search, 'lock' | 'withDeleted'>

interface Address {
  readonly entity: Entity
  readonly fields: readonly ScalarField[]
  readonly values: readonly unknown[]
}

export class Key {
  private readonly ref: string | undefined
  private readonly address: Address | undefined

  private constructor(
    private readonly work: Work,
    readonly type: ApiType,
    target: string | Address,
    readonly place: string,
  ) {
    if (typeof target === 'string') this.ref = target
    else
      this.address = { ...target, values: target.fields.map((field, at) => parseValue(field.type, target.values[at])) }
  }

  static parse(work: Work, type: ApiType, input: unknown, place: string): Key {
    const given = Object.entries(input as InputObject).filter(([, value]) => value !== null && value !== undefined)
    const [name, value] = given.length === 1 ? (given[0] as [string, unknown]) : []
    const ref = name === '_ref' ? value : type.kind === 'entity' ? undefined : (value as InputObject | undefined)?._ref
    if (typeof ref === 'string') return new Key(work, type, ref, place)
    const key = parseKey(work.model, type, input, place)
    if (key.kind === 'fields')
      return new Key(work, type, { entity: key.type, fields: key.fields, values: key.values }, place)
    const { root, key: values } = work.operation.nodeIds.decode(key.nodeId as string)
    return new Key(work, type, { entity: root, fields: root.identity, values }, place)
  }

  static of(work: Work, entity: Entity, field: ScalarField, value: unknown, place: string): Key {
    return new Key(work, entity, { entity, fields: [field], values: [value] }, place)
  }

  get isRef(): boolean {
    return this.ref !== undefined
  }

  /** The same for two keys that name a row in the same way. */
  get identity(): string {
    return this.address ? identify(this.columns) + JSON.stringify(this.address.values) : `_ref ${this.ref}`
  }

  /** What a row that is created in place of the named one starts with, where its input has not `given` a value. */
  defaultsFor(leaf: Entity, given: Values): Values {
    const { work, address, place } = this
    const values = new Map<Column, unknown>()
    if (!address || !isA(leaf, address.entity)) return values
    for (const [at, field] of address.fields.entries()) {
      const { name, readonly } = field
      const column = home(leaf, field.column)
      if (!readonly && !isAutoincrement(column) && !given.has(column))
        values.set(column, inputValue(work, address.values[at], { leaf, field, name, place: `${place}.${name}` }))
    }
    return values
  }

  /** Undefined also for a row that the caller may not read, or that is of another type. */
  async find(options: Options): Promise<Stored | undefined> {
    const { work, address } = this
    const [row] = address
      ? await load(work, { entity: address.entity, columns: this.columns, asked: true, ...options }, this.stored)
      : [await work.refs.get(this.ref as string, this.place)]
    return row && !row.deleted && isA(row.leaf, this.type) ? row : undefined
  }

  async require(options: Options): Promise<Stored> {
    const row = await this.find(options)
    if (!row) throw this.notFound()
    return row
  }

  /** For a `connect`: the row may be one that this mutation field has yet to insert. */
  async reach(options: Options): Promise<Stored> {
    const { work, address, type } = this
    const row =
      (await this.find(options)) ??
      (address && (await work.refs.expect(this.columns, this.stored, () => this.notFound())))
    if (!row || !isA(row.leaf, type) || (address && !isA(row.leaf, address.entity))) throw this.notFound()
    return row
  }

  notFound(where = ''): ApiError {
    const { address, type, place } = this
    const key =
      address?.fields.map(({ name }, at) => `${name} ${formatValue(address.values[at])}`).join(' and ') ??
      `the _ref ${formatValue(this.ref)}`
    return refusal('NOT_FOUND', { type, place }, `There is no ${type.name} with ${key}${where}. Check the key.`)
  }

  private get columns(): Column[] {
    return this.address?.fields.map(({ column }) => column) ?? []
  }

  private get stored(): unknown[] {
    const { fields = [], values = [] } = this.address ?? {}
    return fields.map(({ type, column }, at) =>
      type.enum && !column.type.enum ? enumValue(type.enum, values[at]).stored : values[at],
    )
  }
}

/** Lets the first of several tasks that want one row find or create it for all. */
export class Obtained {
  private readonly rows = new Map<string, Promise<Stored>>()

  /** `make` is called unless the row exists or another task is making it. `isNew` says that it was. */
  async row(
    key: Key,
    find: () => Promise<Stored | undefined>,
    make: () => Promise<Stored>,
  ): Promise<{ row: Stored; isNew: boolean }> {
    const found = await find()
    if (found) return { row: found, isNew: false }
    const making = this.rows.get(key.identity)
    const made = making && (await making)
    if (made && !made.deleted && isA(made.leaf, key.type)) return { row: made, isNew: false }
    const row = make()
    this.rows.set(key.identity, row)
    return { row: await row, isNew: true }
  }
}
