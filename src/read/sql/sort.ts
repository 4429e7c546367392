// The whole order of a list: what was asked for, and then whatever it takes to leave no two rows equal.

import type { Direction } from '../../db/dialect.ts'
import { raw, Sql } from '../../db/sql.ts'
import { scalarType } from '../../db/values.ts'
import type { Column, Entity, Model, Route, ValueType } from '../../model/types.ts'
import { guardedField, readableColumnValue } from '../../sql/field-access.ts'
import { keyFieldValue } from '../../sql/field-value.ts'
import { targetColumns } from '../../sql/join/hops.ts'
import { ASCENDING, type OrderEntry, orderValue } from './order.ts'
import type { CompiledBranch, ListSource, UnionBranch } from './source.ts'

/** A value that is the same in all of a branch's rows. `rank` sorts as the value does. */
export interface SortConstant {
  readonly value: string | number | null
  readonly rank?: Sql
}

export type SortValue = Sql | SortConstant

export interface SortTerm {
  /** Goes into the digest by which a cursor of another order is refused. */
  readonly label: string
  readonly type: ValueType
  readonly direction: Direction
  readonly nullable: boolean
  of(branch: CompiledBranch): SortValue
}

const ABSENT: SortConstant = { value: null }
export const isConstant = (value: SortValue): value is SortConstant => !(value instanceof Sql)

export function sortTerms(model: Model, source: ListSource, entries: readonly OrderEntry[]): SortTerm[] {
  const asked = entries.map(({ path, direction }): SortTerm => {
    const { type, nullable, of } = orderValue(model, source.type, path)
    return { label: path.join('.'), type, direction, nullable, of: ({ row }) => of(row) ?? ABSENT }
  })
  const { branches } = source
  const roots = new Set(branches.map((branch) => branch.entity.root))
  const overlapping =
    new Set(branches.map((branch) => branch.entity)).size < branches.length ||
    (roots.size < branches.length && !!source.navigation)
  return [
    ...(asked.length > 0 ? asked : naturalOrder(source)),
    ...(roots.size > 1 ? [constantTerm('#type', branches, (branch) => branch.entity.name)] : []),
    ...columnTerms('#key', branches, (branch) => identityColumns(branch.entity), keyValue),
    ...(overlapping ? [constantTerm('#route', branches, (branch) => branches.indexOf(branch))] : []),
    ...columnTerms(
      '#link',
      branches,
      (branch) => linkColumns(branch.route),
      ({ link }, column) => link?.stored(column) ?? ABSENT,
    ),
  ]
}

function naturalOrder({ navigation }: ListSource): SortTerm[] {
  const routes = navigation?.routes ?? []
  if (routes.some(({ repeats, hops }) => repeats && hops[0].forward)) {
    return [
      {
        label: '#depth',
        type: scalarType('Int'),
        direction: ASCENDING,
        nullable: false,
        of: ({ depth }) => depth ?? ABSENT,
      },
    ]
  }
  const [route] = routes
  const position = route?.position
  if (!position || routes.some((other) => other.position !== position)) return []
  return [
    {
      label: '#position',
      type: position.type,
      direction: ASCENDING,
      nullable: position.nullable || guardedField(route.hops[0].target, position) !== undefined,
      of: ({ link, row }) => readableColumnValue(link ?? row, position),
    },
  ]
}

const identityColumns = ({ identity, root }: Entity): readonly Column[] =>
  identity.length > 0 ? identity.map((field) => field.column) : root.table.key

/** Through a join row, an integer key is sorted by that row's copy, or SQLite would not use its index for the order. */
function keyValue({ branch, row, link }: CompiledBranch, column: Column): Sql {
  const hop = branch.route?.hops[1]
  const copy = hop?.forward ? hop.reference.columns[hop.reference.references.indexOf(column)] : undefined
  const hasSameType = copy?.type.scalar === column.type.scalar && /Int$/.test(column.type.scalar)
  if (link && copy && hasSameType) return link.stored(copy)
  const field = row.entity.identity.find((part) => part.column === column)
  return field ? keyFieldValue(row, field) : row.stored(column)
}

/** The join row's key, where a parent can have several join rows to one target. */
function linkColumns(route: Route | undefined): readonly Column[] {
  const [first, second] = route?.hops ?? []
  if (!first || !second) return []
  const ends = [...targetColumns(first), ...second.reference.columns]
  const single = first.target.tables.some((table) =>
    table.uniques.some(({ columns }) => columns.every((column) => ends.includes(column))),
  )
  return single && second.forward ? [] : identityColumns(first.target).filter((column) => !ends.includes(column))
}

function constantTerm(
  label: string,
  branches: readonly UnionBranch[],
  pick: (branch: UnionBranch) => string | number,
): SortTerm {
  const values = branches.map(pick).sort((a, b) => (a < b ? -1 : a > b ? 1 : 0))
  return {
    label,
    type: scalarType(typeof values[0] === 'string' ? 'String' : 'Int'),
    direction: ASCENDING,
    nullable: false,
    of: ({ branch }) => ({ value: pick(branch), rank: raw(values.indexOf(pick(branch))) }),
  }
}

/** Branches share a term where their columns agree in position and type; the others are null in it. */
function columnTerms(
  label: string,
  branches: readonly UnionBranch[],
  columnsOf: (branch: UnionBranch) => readonly Column[],
  read: (branch: CompiledBranch, column: Column) => SortValue,
): SortTerm[] {
  const kind = ({ type }: Column): string => `${type.scalar} ${type.enum?.name ?? ''} ${type.native?.name ?? ''}`
  const width = Math.max(0, ...branches.map((branch) => columnsOf(branch).length))
  return Array.from({ length: width }, (_, index) => {
    const columns = branches.flatMap((branch) => columnsOf(branch)[index] ?? [])
    const kinds = new Map(columns.map((column) => [kind(column), column.type]))
    return [...kinds].map(
      ([wanted, type]): SortTerm => ({
        label,
        type,
        direction: ASCENDING,
        nullable: columns.some((column) => column.nullable),
        of(compiled) {
          const column = columnsOf(compiled.branch)[index]
          return column && kind(column) === wanted ? read(compiled, column) : ABSENT
        },
      }),
    )
  }).flat()
}
