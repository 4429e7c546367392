// Rows that one part of the input names and another part creates.
import { formatValue } from '../../db/values.ts'
import { ApiError, badInput } from '../../model/errors.ts'
import type { Column } from '../../model/types.ts'
import { identify } from '../../read/plan/plan.ts'
import type { Stored } from '../stored.ts'
import type { Draft } from './data.ts'

class Expected {
  readonly row: Promise<Stored>
  arrive: (row: Stored) => void = () => {}
  isDefined = false

  constructor(readonly missing: () => ApiError) {
    this.row = new Promise((resolve) => {
      this.arrive = resolve
    })
  }
}

const badRef = (message: string, place: string): ApiError =>
  new ApiError('BAD_USER_INPUT', `${message} (at ${place})`, { inputPath: place })

const repeated = (name: string, place: string): ApiError =>
  badRef(`Two rows have the _ref ${formatValue(name)}. Give each its own.`, place)

const keyOf = (values: readonly unknown[]): string => JSON.stringify(values.map(String))

export class Refs {
  private readonly named = new Map<string, Expected>()
  private readonly keyed = new Map<string, { columns: readonly Column[]; waiting: Map<string, Expected> }>()

  constructor(private readonly spawn: (task: Promise<unknown>) => void) {}

  /** `_ref: "hq"` on a created row. */
  define(name: string, row: Promise<Stored>, place: string): void {
    const expected = this.expectNamed(name, place)
    if (expected.isDefined) throw repeated(name, place)
    expected.isDefined = true
    row.then(expected.arrive, () => {})
  }

  /** The row was found, so the draft is not created, and its `_ref` means that row. */
  standIn({ input, place }: Draft, row: Stored): void {
    if (typeof input._ref !== 'string') return
    const expected = this.expectNamed(input._ref, place)
    if (!expected.isDefined) this.define(input._ref, Promise.resolve(row), place)
    else
      this.spawn(
        expected.row.then((first) => {
          if (first !== row) throw repeated(input._ref as string, place)
        }),
      )
  }

  get(name: string, place: string): Promise<Stored> {
    return this.expectNamed(name, place).row
  }

  /** A key that leads nowhere yet. `missing` is the error, should no row with those values come. */
  expect(columns: readonly Column[], values: readonly unknown[], missing: () => ApiError): Promise<Stored> {
    const waiting = this.keyed.get(identify(columns))?.waiting ?? new Map<string, Expected>()
    const expected = waiting.get(keyOf(values)) ?? new Expected(missing)
    this.keyed.set(identify(columns), { columns, waiting: waiting.set(keyOf(values), expected) })
    return expected.row
  }

  arrived(row: Stored): void {
    for (const { columns, waiting } of this.keyed.values()) {
      if (!row.leaf.tables.includes((columns[0] as Column).table)) continue
      const key = keyOf(row.now.getAll(columns))
      waiting.get(key)?.arrive(row)
      waiting.delete(key)
    }
  }

  explainStall(): ApiError {
    const lost = [...this.keyed.values()].flatMap(({ waiting }) => [...waiting.values()])
    const unknown = [...this.named.values()].filter(({ isDefined }) => !isDefined)
    const names = [...this.named.keys()].slice(0, 5).map(formatValue).join(', ')
    return (
      (lost[0] ?? unknown[0])?.missing() ??
      badInput(
        `The new rows (${names}) each need another to be stored first. Make one of the relations between them optional.`,
      )
    )
  }

  private expectNamed(name: string, place: string): Expected {
    const expected =
      this.named.get(name) ??
      new Expected(() => badRef(`No row created in this mutation field has the _ref ${formatValue(name)}.`, place))
    this.named.set(name, expected)
    return expected
  }
}
