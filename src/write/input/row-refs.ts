// Rows that one part of the input names and another part creates: by `_ref`, or by a key that they are about to have.

import { formatValue } from '../../db/values.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import type { Column } from '../../model/types.ts'
import { identityKey } from '../../read/plan/plan.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { RowSkipped } from '../errors.ts'
import type { UnitOfWork } from '../execute/unit-of-work.ts'
import type { CreateInput } from './row-input.ts'

class AwaitedRow {
  readonly row: Promise<TrackedRow>
  resolve: (row: TrackedRow) => void = () => {}
  reject: (error: unknown) => void = () => {}
  isDefined = false

  /** `missing` is the error, should the row never come. */
  constructor(readonly missing: () => ApiError) {
    this.row = new Promise((resolve, reject) => {
      this.resolve = resolve
      this.reject = reject
    })
    // A `_ref` need not be used.
    this.row.catch(() => {})
  }
}

const badRef = (message: string, path: string): ApiError =>
  new ApiError('BAD_USER_INPUT', `${message} (at ${path})`, { inputPath: path })

const repeatedRef = (name: string, path: string): ApiError =>
  badRef(`Two rows have the _ref ${formatValue(name)}. Give each its own.`, path)

export class RowRefs {
  private readonly byName = new Map<string, AwaitedRow>()
  private readonly byKey = new Map<string, { columns: readonly Column[]; awaited: Map<string, AwaitedRow> }>()

  constructor(private readonly work: UnitOfWork) {
    work.onInsert = (row) => this.inserted(row)
  }

  /** `_ref: "hq"` on a created row. */
  define(name: string, row: Promise<TrackedRow>, path: string): void {
    const awaited = this.named(name, path)
    if (awaited.isDefined) throw repeatedRef(name, path)
    awaited.isDefined = true
    row.then(awaited.resolve, (error) => awaited.reject(error instanceof RowSkipped ? error.error : error))
  }

  /** The row was found, so the input is not created, and its `_ref` means that row. */
  defineAsFound({ input: { _ref: name }, path }: CreateInput, row: TrackedRow): void {
    if (typeof name !== 'string') return
    const awaited = this.named(name, path)
    if (!awaited.isDefined) this.define(name, Promise.resolve(row), path)
    else
      this.work.scheduler.spawn(
        awaited.row.then((first) => {
          if (first !== row) throw repeatedRef(name, path)
        }),
      )
  }

  get(name: string, path: string): Promise<TrackedRow> {
    return this.named(name, path).row
  }

  /** Waits for a row to be inserted with these values. */
  awaitKey(columns: readonly Column[], values: readonly unknown[], missing: () => ApiError): Promise<TrackedRow> {
    const { awaited } = this.byKey.get(identityKey(columns)) ?? { awaited: new Map<string, AwaitedRow>() }
    this.byKey.set(identityKey(columns), { columns, awaited })
    const hash = this.work.keys.hash(columns, values)
    const entry = awaited.get(hash) ?? new AwaitedRow(missing)
    awaited.set(hash, entry)
    return entry.row
  }

  /** Why the tasks that are left all wait. */
  deadlockError(): ApiError {
    const [key] = [...this.byKey.values()].flatMap(({ awaited }) => [...awaited.values()])
    const name = [...this.byName.values()].find(({ isDefined }) => !isDefined)
    const names = [...this.byName.keys()].slice(0, 5).map(formatValue).join(', ')
    return (
      (key ?? name)?.missing() ??
      badInput(
        `The new rows (${names}) each need another to be stored first. Make one of the relations between them optional.`,
      )
    )
  }

  private inserted(row: TrackedRow): void {
    for (const { columns, awaited } of this.byKey.values()) {
      if (!columns.every(({ table }) => row.leaf.tables.includes(table))) continue
      const hash = this.work.keys.hash(columns, row.state.getAll(columns))
      awaited.get(hash)?.resolve(row)
      awaited.delete(hash)
    }
  }

  private named(name: string, path: string): AwaitedRow {
    const awaited =
      this.byName.get(name) ??
      new AwaitedRow(() => badRef(`No row created in this mutation field has the _ref ${formatValue(name)}.`, path))
    this.byName.set(name, awaited)
    return awaited
  }
}
