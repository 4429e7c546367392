// A row and its selection, to the columns and joins that it needs and the function that makes its object.
import { type FieldNode, type GraphQLObjectType, isNonNullType } from 'graphql'
import type { Cells } from '../../db/queryable.ts'
import { TRUE } from '../../db/sql.ts'
import type { Column, Entity, Navigation } from '../../model/types.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { joinToOne, routeSourceColumns, routeSourceValues } from '../../sql/join/routes.ts'
import type { Row } from '../../sql/row.ts'
import { type GeneratedField, generatedFieldOf } from '../generated-field.ts'
import type { NodeAddress } from '../node-id.ts'
import { identify, type Plan, type Selected } from '../plan/plan.ts'
import type { Projection } from '../sql/projection.ts'
import { joinOptionsOf } from '../sql/source.ts'
import { compileObject, DeferredValue, type FieldReader } from './object.ts'
import type { Read } from './output.ts'
import { prismaProperties } from './prisma-properties.ts'
import { typeReader } from './row-type.ts'
import { RowValues } from './row-values.ts'

export type Selection = (type: GraphQLObjectType) => readonly Selected[]

export const selectionOf =
  (plan: Plan, nodes: readonly FieldNode[]): Selection =>
  (type) =>
    plan.subfields(type, nodes)

export const rowObject = (plan: Plan, row: Row, projection: Projection, selection: Selection): Read<Cells> =>
  new RowObject(plan, row, projection).compile(selection)

class RowObject {
  /** The types of a hierarchy share the entries of the fields that they share. */
  private readonly entries = new Map<string, FieldReader<Cells> | undefined>()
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

  private entry(selected: Selected): FieldReader<Cells> | undefined {
    const generated = selected.definition && generatedFieldOf(selected.definition)
    if (!generated) return undefined
    const subject = 'field' in generated ? [generated.field] : 'of' in generated ? [generated.of] : []
    const key = identify([...subject, ...selected.nodes])
    if (!this.entries.has(key)) this.entries.set(key, this.makeEntry(selected, generated))
    return this.entries.get(key)
  }

  private makeEntry(selected: Selected, generated: GeneratedField): FieldReader<Cells> {
    const required = isNonNullType(selected.definition?.type)
    if (generated.kind === 'scalar') return this.values.scalar(generated.field, required)
    if (generated.kind === 'embedded') return this.values.embedded(generated.field, selected, required)
    if (generated.kind === 'supplied') return this.supplied(selected)
    if (!('of' in generated)) return this.values.nodeId()
    const navigation = generated.of as Navigation
    const fits =
      this.row.source.select.hasRoomFor(navigation.routes.length) &&
      this.projection.outputs.length < this.row.compiler.dialect.limits.preferredColumns
    return generated.kind === 'toOne' && fits
      ? this.joined(navigation, selected, required)
      : this.batched(navigation, selected)
  }

  private joined(navigation: Navigation, selected: Selected, required: boolean): Read<Cells> {
    const { plan, projection } = this
    const routes = joinToOne(this.values.rowOf(navigation), navigation, joinOptionsOf(plan.args(selected))).map(
      ({ row, presence, presenceType }) => ({
        isThere: projection.isSet(presenceType, presence),
        make: rowObject(plan, row, projection, selectionOf(plan, selected.nodes)),
      }),
    )
    return (cells, out) => {
      for (const { isThere, make } of routes) if (isThere(cells)) return make(cells, out)
      return required ? this.values.dangling(cells, navigation) : null
    }
  }

  private supplied(selected: Selected): DeferredValue<Cells> {
    const { row, projection } = this
    const { root, identity } = row.entity
    const fetch = this.plan.fetchFor(selected)
    const reads = identity.map(({ type, column }) => projection.value(type, row.stored(column)))
    return new DeferredValue((cells, out, target, property) => {
      const address: NodeAddress = { root, key: reads.map((read) => read(cells)) }
      out.demand(fetch, [address], target, property)
    })
  }

  private batched(navigation: Navigation, selected: Selected): DeferredValue<Cells> {
    const row = this.values.rowOf(navigation)
    const fetch = this.plan.fetchFor(selected)
    const key = navigation.routes.flatMap((route) => {
      const columns = routeSourceColumns(route)
      return routeSourceValues(row, navigation, route).map((stored, place) =>
        this.projection.value((columns[place] as Column).type, stored),
      )
    })
    const guard = allowsReading(row, navigation)
    const isReadable = guard === TRUE ? undefined : this.projection.condition(guard)
    return new DeferredValue((cells, out, target, property) => {
      if (isReadable && !isReadable(cells)) return
      const values = key.map((read) => read(cells) ?? null)
      out.demand(fetch, values, target, property)
    })
  }
}
