// The model's own types: objects, interfaces and unions.
import type { InterfaceRef, ObjectRef } from '@pothos/core'
import type { ApiType, Entity, Field, Navigation, ScalarField } from '../../model/types.ts'
import { type Graph, perGraph } from '../graph.ts'
import { customScalar, valueSpec } from '../scalars.ts'
import { embeddedHolder, type Holder, isKeyed, isShown, shownFields, specsByName } from '../shown.ts'
import type { OutputRef, OutputSpec, OutputSpecs, Types } from '../specs.ts'
import { deletedArgs, hasSoftDelete, listSpecs } from './lists.ts'
import { part, rowResolver, typeResolver } from './resolvers.ts'

export const nodeInterface = perGraph((graph, _: null): InterfaceRef<Types, unknown> => {
  const ref = graph.builder.interfaceRef<unknown>(graph.names.own('Node'))
  graph.builder.interfaceType(ref, {
    description: 'A row with an id that is unique across the graph.',
    resolveType: typeResolver(graph, undefined),
  })
  graph.addFields(ref, () => ({ nodeId: { type: 'ID' } }))
  return ref
})

const isLeaf = (type: ApiType): type is Entity => type.kind === 'entity' && type.subtypes.length === 0

export const typeRef = perGraph((graph, type: ApiType): OutputRef => {
  const name = graph.names.own(type.name)
  const { builder } = graph
  const { description } = type
  if (type.kind === 'union') {
    const types = type.leaves.filter(isShown).map((leaf) => typeRef(graph, leaf) as ObjectRef<Types, unknown>)
    return builder.unionType(name, { description, types, resolveType: typeResolver(graph, type) })
  }
  const above = type.supertypes.filter((other) => other.kind !== 'union' && isShown(other))
  const interfaces = [
    ...above.map((other) => typeRef(graph, other) as InterfaceRef<Types, unknown>),
    ...(isKeyed(type) ? [nodeInterface(graph, null)] : []),
  ]
  const ref = isLeaf(type)
    ? builder.objectRef<unknown>(name).implement({ description, interfaces })
    : builder.interfaceRef<unknown>(name).implement({ description, interfaces, resolveType: typeResolver(graph, type) })
  graph.addFields(ref, () => fieldsOf(graph, type))
  return ref
})

function fieldsOf(graph: Graph, type: ApiType): OutputSpecs {
  const specs: OutputSpecs = isKeyed(type) ? { nodeId: { type: 'ID', generated: { kind: 'nodeId' } } } : {}
  for (const field of shownFields(type)) Object.assign(specs, specsFor(graph, type, field))
  for (const addition of graph.additions) Object.assign(specs, addition.fields(graph, type))
  const resolve = isLeaf(type) ? rowResolver(graph, type) : undefined
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec && { ...spec, resolve }]))
}

const embeddedObject = perGraph((graph, holder: Holder) =>
  graph.object(graph.names.own(holder.name), undefined, () =>
    specsByName(shownFields(holder) as ScalarField[], (field) =>
      part({ ...valueSpec(graph, field.type), ...described(field) }),
    ),
  ),
)

const described = ({
  nullable,
  description,
  deprecated,
}: Field): Pick<OutputSpec, 'nullable' | 'description' | 'deprecated'> => ({
  nullable,
  description,
  deprecated,
})

function specsFor(graph: Graph, type: ApiType, field: Field): OutputSpecs {
  const one = (spec: OutputSpec): OutputSpecs => ({ [field.name]: { ...spec, ...described(field) } })
  if (field.kind === 'scalar') return one({ ...valueSpec(graph, field.type), generated: { kind: 'scalar', field } })
  if (field.kind === 'embedded')
    return one({
      type: embeddedObject(graph, embeddedHolder(graph, field.typeName)),
      generated: { kind: 'embedded', field },
    })

  // An interface offers only what the navigation of each of its members does.
  const each = type.members.map((member) => member.fields.get(field.name) as Navigation)
  if (field.values) {
    const nullableItems = each.some(({ values }) => values?.nullable)
    return one({
      ...valueSpec(graph, field.values.type),
      list: true,
      nullableItems,
      generated: { kind: 'values', of: field },
    })
  }
  const softDeletes = each.every(({ target, link }) => hasSoftDelete(target) || hasSoftDelete(link))
  if (!field.list) {
    const at =
      field.origin === 'temporal'
        ? { type: customScalar(graph, 'DateTime'), description: 'By default, now.' }
        : undefined
    return one({
      type: typeRef(graph, field.target),
      args: { at, ...deletedArgs(softDeletes) },
      generated: { kind: 'toOne', of: field },
    })
  }

  const [link, ...otherLinks] = new Set(
    each.map((navigation) => (navigation.link && isShown(navigation.link) ? navigation.link : undefined)),
  )
  const { list, connection, aggregate } = listSpecs(graph, field, { softDeletes, link })
  const beside = (suffix: string, spec: OutputSpec | undefined): OutputSpecs =>
    spec
      ? {
          [graph.names.field(type, (other) => other.fields.has(field.name), field.name + suffix)]: {
            ...spec,
            nullable: field.nullable,
            deprecated: field.deprecated,
          },
        }
      : {}
  return {
    ...one(list),
    ...beside('Connection', otherLinks.length === 0 ? connection : undefined),
    ...beside('Aggregate', aggregate),
  }
}
