import type { Table } from '../model/types.ts'

export type Claims = Readonly<Record<string, unknown>>

/** Everything that differs between two runs of one compiled statement. */
export interface Bindings {
  /** The values of the operation's variables, by slot. */
  readonly values: readonly unknown[]
  readonly claims: Claims | undefined
  readonly now: number
  /** The keys of the rows that a batch reads for. */
  readonly parents: readonly (readonly unknown[])[]
}

/** A value that is not known until the statement runs. */
export type Operand<T = unknown> = (bindings: Bindings) => T

type Part = string | Sql | Operand

/** A piece of SQL. Values only ever enter it as operands, which become parameters. */
export class Sql {
  constructor(readonly parts: readonly Part[]) {}
}

/** A table's name in a statement. */
export class TableName extends Sql {
  constructor(
    readonly table: Table,
    name: Sql,
  ) {
    super([name])
  }
}

/** The same SQL, reading from what `replace` gives in place of each table. */
export function replaceTables(root: Sql, replace: (table: Table, name: Sql) => Sql): Sql {
  if (root instanceof TableName) return replace(root.table, root)
  return new Sql(root.parts.map((part) => (part instanceof Sql ? replaceTables(part, replace) : part)))
}

export interface Statement {
  readonly text: string
  readonly params: readonly Operand[]
}

export function sql(strings: TemplateStringsArray, ...values: (Sql | Operand)[]): Sql {
  const parts: Part[] = []
  strings.forEach((text, index) => {
    parts.push(text)
    const value = values[index]
    if (value) parts.push(value)
  })
  return new Sql(parts)
}

/** Only for text that Heirloom itself made up: keywords, aliases, numbers. */
export const raw = (text: string | number): Sql => new Sql([String(text)])

/** Standard SQL's quoting, for the databases that use it. Code outside `db/` calls `dialect.identifier`. */
export const identifier = (name: string): Sql => raw(`"${name.replaceAll('"', '""')}"`)

export const join = (items: readonly Sql[], separator = ', '): Sql =>
  new Sql(items.flatMap((item, index) => (index === 0 ? [item] : [separator, item])))

export const EMPTY = raw('')
export const NULL = raw('NULL')
// Written as comparisons because SQLite reads a bare TRUE as a column, if a table has one of that name.
export const TRUE = raw('1 = 1')
export const FALSE = raw('1 = 0')

function combine(items: readonly Sql[], operator: string, neutral: Sql, decisive: Sql): Sql {
  if (items.includes(decisive)) return decisive
  const rest = items.filter((item) => item !== neutral)
  if (rest.length <= 1) return rest[0] ?? neutral
  if (rest.length <= 16) return sql`(${join(rest, operator)})`
  // A long chain is a deep tree to SQLite's parser, which stops at a depth of 1,000.
  const half = rest.length >> 1
  const halves = [rest.slice(0, half), rest.slice(half)].map((part) => combine(part, operator, neutral, decisive))
  return sql`(${join(halves, operator)})`
}

export const and = (items: readonly Sql[]): Sql => combine(items, ' AND ', TRUE, FALSE)
export const or = (items: readonly Sql[]): Sql => combine(items, ' OR ', FALSE, TRUE)

/** A condition that is never null. */
class NeverNull extends Sql {}

/** Exactly the rows that `condition` leaves out: a null counts as false. */
export function not(condition: Sql): Sql {
  if (condition === TRUE) return FALSE
  if (condition === FALSE) return TRUE
  return new NeverNull(
    condition instanceof NeverNull ? ['NOT (', condition, ')'] : ['NOT coalesce(', condition, ', 1 = 0)'],
  )
}

export const exists = (query: Sql): Sql => new NeverNull(['EXISTS (', query, ')'])
export const isNull = (value: Sql): Sql => new NeverNull([value, ' IS NULL'])
export const isNotNull = (value: Sql): Sql => new NeverNull([value, ' IS NOT NULL'])

/** `value` where the condition holds, else a null of the same type. */
export const when = (condition: Sql, value: Sql): Sql =>
  condition === TRUE ? value : sql`CASE WHEN ${condition} THEN ${value} END`

export const coalesce = (values: readonly Sql[]): Sql =>
  values.length > 1 ? sql`coalesce(${join(values)})` : (values[0] ?? NULL)

/** With `numbered`, an operand that occurs twice is one parameter (`$1`); without, each is a `?`. */
export function render(root: Sql, numbered: boolean): Statement {
  const params: Operand[] = []
  const numbers = new Map<Operand, number>()
  const pieces: string[] = []
  const visit = (part: Part): void => {
    if (typeof part === 'string') pieces.push(part)
    else if (part instanceof Sql) for (const inner of part.parts) visit(inner)
    else if (numbered) {
      if (!numbers.has(part)) numbers.set(part, params.push(part))
      pieces.push(`$${numbers.get(part)}`)
    } else {
      params.push(part)
      pieces.push('?')
    }
  }
  visit(root)
  return { text: pieces.join(''), params }
}
