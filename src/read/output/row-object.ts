// A row and its selection, to the columns and joins that it needs and the function that makes its object.
import { type FieldNode, type GraphQLObjectType, isNonNullType } from 'graphql'
import type { Cells } from '../../db/queryable.ts'
import { TRUE } from '../../db/sql.ts'
import { mayRead } from '../../sql/field-value.ts'
import { departure, departureColumns, joinToOne } from '../../sql/join/routes.ts'
import type { Row } from '../../sql/row.ts'
import type { Column, Entity, Navigation } from '../../model/types.ts'
import { fetchFor, journeyOf } from '../fetch/fetch-for.ts'
import type { NodeAddress } from '../node-id.ts'
import { identify, type Plan, type Selected } from '../plan/plan.ts'
import { type Reading, readingOf } from '../generated-field.ts'
import type { Projection } from '../sql/projection.ts'
import { compileObject, type Entry, Later } from './object.ts'
import type { Read } from './output.ts'
import { prismaProperties } from './prisma-properties.ts'
import { typeReader } from './row-type.ts'
import { RowValues } from './row-values.ts'

/** Beyond this many columns, a to-one gets a statement of its own; both databases limit a select list. */
const MAX_JOINED_COLUMNS = 500

export type Selection = (type: GraphQLObjectType) => readonly Selected[]

export const selectionOf =
  (plan: Plan, nodes: readonly FieldNode[]): Selection =>
  (type) =>
    plan.subfields(type, nodes)

export const rowObject = (plan: Plan, row: Row, projection: Projection, selection: Selection): Read<Cells> =>
  new RowObject(plan, row, projection).compile(selection)

class RowObject {
  /** The types of a hierarchy share the entries of the fields that they share. */
  private readonly entries = new Map<string, Entry<Cells> | undefined>()
  private readonly values: RowValues

  constructor(
    private readonly plan: Plan,
    private readonly row: Row,
    private readonly projection: Projection,
  ) {
    this.values = new RowValues(plan, row, projection)
  }

  compile(selection: Selection): Read<Cells> {
    const { plan, row, projection } = this
    const makers = new Map<Entity | string, Read<Cells>>()
    for (const leaf of row.entity.leaves.filter(({ hidden }) => !hidden)) {
      const type = plan.objectType(leaf)
      const fields = selection(type)
      const properties = plan.options.direct ? undefined : prismaProperties(row.as(leaf), projection, fields)
      makers.set(
        leaf,
        compileObject(plan, type, fields, (field) => this.entry(field), properties),
      )
    }
    const only = makers.get(row.entity)
    if (only) return only
    const typeOf = typeReader(row, projection)
    return (cells, out) => {
      const leaf = typeOf(cells)
      return makers.get(leaf)?.(cells, out) ?? this.values.fault(cells, String(leaf))
    }
  }

  private entry(selected: Selected): Entry<Cells> | undefined {
    const reading = selected.definition && readingOf(selected.definition)
    if (!reading) return undefined
    const subject = 'field' in reading ? [reading.field] : 'of' in reading ? [reading.of] : []
    const key = identify([...subject, ...selected.nodes])
    if (!this.entries.has(key)) this.entries.set(key, this.makeEntry(selected, reading))
    return this.entries.get(key)
  }

  private makeEntry(selected: Selected, reading: Reading): Entry<Cells> {
    const required = isNonNullType(selected.definition?.type)
    if (reading.kind === 'scalar') return this.values.scalar(reading.field, required)
    if (reading.kind === 'embedded') return this.values.embedded(reading.field, selected, required)
    if (reading.kind === 'supplied') return this.supplied(selected)
    if (!('of' in reading)) return this.values.nodeId()
    const navigation = reading.of as Navigation
    const fits =
      this.row.source.select.hasRoomFor(navigation.routes.length) && this.projection.outputs.length < MAX_JOINED_COLUMNS
    return reading.kind === 'toOne' && fits
      ? this.joined(navigation, selected, required)
      : this.batched(navigation, selected)
  }

  private joined(navigation: Navigation, selected: Selected, required: boolean): Read<Cells> {
    const { plan, projection } = this
    const routes = joinToOne(this.values.rowOf(navigation), navigation, journeyOf(plan.args(selected))).map(
      ({ row, trace, traceType }) => ({
        isThere: projection.isSet(traceType, trace),
        make: rowObject(plan, row, projection, selectionOf(plan, selected.nodes)),
      }),
    )
    return (cells, out) => {
      for (const { isThere, make } of routes) if (isThere(cells)) return make(cells, out)
      return required ? this.values.dangling(cells, navigation) : null
    }
  }

  private supplied(selected: Selected): Later<Cells> {
    const { row, projection } = this
    const { root, identity } = row.entity
    const fetch = fetchFor(this.plan, selected)
    const reads = identity.map(({ type, column }) => projection.value(type, row.stored(column)))
    return new Later((cells, out, target, property) => {
      const address: NodeAddress = { root, key: reads.map((read) => read(cells)) }
      out.demand(fetch, [address], target, property)
    })
  }

  private batched(navigation: Navigation, selected: Selected): Later<Cells> {
    const row = this.values.rowOf(navigation)
    const fetch = fetchFor(this.plan, selected)
    const key = navigation.routes.flatMap((route) => {
      const columns = departureColumns(route)
      return departure(row, navigation, route).map((stored, place) =>
        this.projection.value((columns[place] as Column).type, stored),
      )
    })
    const guard = mayRead(row, navigation)
    const isReadable = guard === TRUE ? undefined : this.projection.holds(guard)
    return new Later((cells, out, target, property) => {
      if (isReadable && !isReadable(cells)) return
      const values = key.map((read) => read(cells) ?? null)
      out.demand(fetch, values, target, property)
    })
  }
}
