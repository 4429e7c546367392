// Compiles a row's selection: adds the columns and joins that it needs, and gives the function that makes its object.

import { type GraphQLObjectType, getNamedType, isAbstractType, isNonNullType } from 'graphql'
import type { Cells } from '../../db/queryable.ts'
import { TRUE } from '../../db/sql.ts'
import type { Entity, Navigation } from '../../model/types.ts'
import { zipExact } from '../../sql/arrays.ts'
import { allowsReading } from '../../sql/field-access.ts'
import { joinToOne, routeSourceColumns, routeSourceValues } from '../../sql/join/routes.ts'
import type { Row } from '../../sql/row.ts'
import { type GeneratedField, generatedFieldOf } from '../generated-field.ts'
import type { NodeAddress } from '../node-id.ts'
import { identityKey, type Plan, type SelectedField } from '../plan/plan.ts'
import type { Projection } from '../sql/projection.ts'
import { joinOptionsOf } from '../sql/source.ts'
import { compileObject, DeferredValue, type FieldReader } from './object.ts'
import type { Read } from './output.ts'
import { prismaProperties } from './prisma-properties.ts'
import { typeReader } from './row-type.ts'
import { RowValues } from './row-values.ts'

/** What is selected of each row. */
export interface Selection {
  fieldsOf(type: GraphQLObjectType): readonly SelectedField[]
  /** The rows stand where the schema has an interface or a union. */
  readonly isAbstract: boolean
}

export const selectionOf = (plan: Plan, { nodes, definition }: SelectedField): Selection => ({
  fieldsOf: (type) => plan.subfields(type, nodes),
  isAbstract: isAbstractType(getNamedType(definition?.type)),
})

export const rowObject = (plan: Plan, row: Row, projection: Projection, selection: Selection): Read<Cells> =>
  new RowObject(plan, row, projection).compile(selection)

const recordingType =
  (make: Read<Cells>, type: GraphQLObjectType): Read<Cells> =>
  (cells, out) => {
    const object = make(cells, out)
    out.run.recordType(object, type)
    return object
  }

class RowObject {
  /** The types of a hierarchy share one reader for each field that they have in common. */
  private readonly readers = new Map<string, FieldReader<Cells> | undefined>()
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
      const fields = selection.fieldsOf(type)
      const properties = plan.options.direct ? undefined : prismaProperties(row.as(leaf), projection, fields)
      const make = compileObject(plan, type, fields, (field) => this.readerFor(field), properties)
      makers.set(leaf, plan.options.direct && selection.isAbstract ? recordingType(make, type) : make)
    }
    const only = makers.get(row.entity)
    if (only) return only
    const typeOf = typeReader(row, projection)
    return (cells, out) => {
      const leaf = typeOf(cells)
      return makers.get(leaf)?.(cells, out) ?? this.values.invalid(cells, out, String(leaf))
    }
  }

  private readerFor(selected: SelectedField): FieldReader<Cells> | undefined {
    const generated = selected.definition && generatedFieldOf(selected.definition)
    if (!generated) return undefined
    const subject = 'field' in generated ? [generated.field] : 'of' in generated ? [generated.of] : []
    const key = identityKey([...subject, ...selected.nodes])
    if (!this.readers.has(key)) this.readers.set(key, this.compileField(selected, generated))
    return this.readers.get(key)
  }

  private compileField(selected: SelectedField, generated: GeneratedField): FieldReader<Cells> {
    const required = isNonNullType(selected.definition?.type)
    if (generated.kind === 'scalar') return this.values.scalar(generated.field, required)
    if (generated.kind === 'embedded') return this.values.embedded(generated.field, selected, required)
    if (generated.kind === 'supplied') return this.supplied(selected)
    if (!('of' in generated)) return this.values.nodeId()
    const navigation = generated.of
    if (navigation.kind !== 'navigation') throw new Error(`"${selected.name}" is a root field.`)
    const canJoin =
      this.row.source.select.hasRoomFor(navigation.routes.length) &&
      this.projection.outputs.length < this.row.compiler.dialect.limits.preferredColumns
    return generated.kind === 'toOne' && canJoin
      ? this.joined(navigation, selected, required)
      : this.batched(navigation, selected)
  }

  private joined(navigation: Navigation, selected: SelectedField, required: boolean): Read<Cells> {
    const { plan, projection } = this
    const routes = joinToOne(this.row.asOwnerOf(navigation), navigation, joinOptionsOf(plan.args(selected))).map(
      ({ row, presence, presenceType }) => ({
        exists: projection.isSet(presenceType, presence),
        make: rowObject(plan, row, projection, selectionOf(plan, selected)),
      }),
    )
    return (cells, out) => {
      for (const { exists, make } of routes) if (exists(cells)) return make(cells, out)
      return required ? this.values.missingTarget(cells, out, navigation) : null
    }
  }

  private supplied(selected: SelectedField): DeferredValue<Cells> {
    const { row, projection } = this
    const { root, identity } = row.entity
    const fetch = this.plan.fetchFor(selected)
    const readKey = projection.key(row, identity)
    return new DeferredValue((cells, out, target, property) => {
      const address: NodeAddress = { root, key: readKey(cells) }
      out.defer(fetch, [address], target, property)
    })
  }

  private batched(navigation: Navigation, selected: SelectedField): DeferredValue<Cells> {
    const row = this.row.asOwnerOf(navigation)
    const fetch = this.plan.fetchFor(selected)
    const key = navigation.routes.flatMap((route) =>
      zipExact(routeSourceColumns(route), routeSourceValues(row, navigation, route)).map(([{ type }, stored]) =>
        this.projection.value(type, stored),
      ),
    )
    const guard = allowsReading(row, navigation)
    const isReadable = guard === TRUE ? undefined : this.projection.condition(guard)
    return new DeferredValue((cells, out, target, property) => {
      if (isReadable && !isReadable(cells)) return
      const values = key.map((read) => read(cells) ?? null)
      out.defer(fetch, values, target, property)
    })
  }
}
