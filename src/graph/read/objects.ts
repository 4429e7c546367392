// The model's own types: objects, interfaces and unions.
import type { InterfaceRef, ObjectRef } from '@pothos/core'
import type { ApiType, Entity, Field } from '../../model/types.ts'
import { type EmbeddedType, embeddedType, exposedFields, isExposed, isKeyed } from '../exposed.ts'
import { type Graph, oncePerGraph, perGraph } from '../graph.ts'
import { customScalar, valueSpec } from '../scalars.ts'
import type { GraphTypes, OutputRef, OutputSpec, OutputSpecs } from '../specs.ts'
import { specsByName } from '../specs.ts'
import { deletedArgs, hasSoftDelete, listSpecs } from './lists.ts'
import { prefetched, rowResolver, typeResolver } from './resolvers.ts'

export const nodeInterface = oncePerGraph((graph): InterfaceRef<GraphTypes, unknown> => {
  const ref = graph.builder.interfaceRef<unknown>(graph.names.own('Node'))
  graph.builder.interfaceType(ref, {
    description: 'A row with an id that is unique across the graph.',
    resolveType: typeResolver(graph, undefined),
  })
  graph.addFields(ref, () => ({ nodeId: { type: 'ID' } }))
  return ref
})

const isLeaf = (type: ApiType): type is Entity => type.kind === 'entity' && type.subtypes.length === 0

export function typeRef(graph: Graph, type: ApiType): OutputRef {
  if (type.kind === 'union') return unionRef(graph, type)
  return isLeaf(type) ? objectRef(graph, type) : interfaceRef(graph, type)
}

export const objectRef = perGraph((graph, leaf: Entity): ObjectRef<GraphTypes, unknown> => {
  const interfaces = interfacesOf(graph, leaf)
  const ref = graph.builder.objectRef<unknown>(graph.names.own(leaf.name))
  ref.implement({ description: leaf.description, interfaces })
  graph.addFields(ref, () => fieldsOf(graph, leaf))
  return ref
})

const interfaceRef = perGraph((graph, type: ApiType): InterfaceRef<GraphTypes, unknown> => {
  const interfaces = interfacesOf(graph, type)
  const ref = graph.builder.interfaceRef<unknown>(graph.names.own(type.name))
  ref.implement({ description: type.description, interfaces, resolveType: typeResolver(graph, type) })
  graph.addFields(ref, () => fieldsOf(graph, type))
  return ref
})

const unionRef = perGraph(
  (graph, type: ApiType): OutputRef =>
    graph.builder.unionType(graph.names.own(type.name), {
      description: type.description,
      types: type.leaves.filter(isExposed).map((leaf) => objectRef(graph, leaf)),
      resolveType: typeResolver(graph, type),
    }),
)

function interfacesOf(graph: Graph, type: ApiType): InterfaceRef<GraphTypes, unknown>[] {
  const supertypes = type.supertypes.filter((other) => other.kind !== 'union' && isExposed(other))
  return [...supertypes.map((other) => interfaceRef(graph, other)), ...(isKeyed(type) ? [nodeInterface(graph)] : [])]
}

function fieldsOf(graph: Graph, type: ApiType): OutputSpecs {
  const specs: OutputSpecs = isKeyed(type) ? { nodeId: { type: 'ID', generated: { kind: 'nodeId' } } } : {}
  for (const field of exposedFields(type)) Object.assign(specs, specsFor(graph, type, field))
  for (const augmentation of graph.augmentations) Object.assign(specs, augmentation.fields(graph, type))
  const resolve = isLeaf(type) ? rowResolver(graph, type) : undefined
  return Object.fromEntries(Object.entries(specs).map(([name, spec]) => [name, spec && { ...spec, resolve }]))
}

const embeddedObject = perGraph((graph, type: EmbeddedType) =>
  graph.object(graph.names.own(type.name), undefined, () =>
    specsByName(exposedFields(type), (field) => prefetched({ ...valueSpec(graph, field.type), ...metadataOf(field) })),
  ),
)

const metadataOf = ({
  nullable,
  description,
  deprecated,
}: Field): Pick<OutputSpec, 'nullable' | 'description' | 'deprecated'> => ({
  nullable,
  description,
  deprecated,
})

function specsFor(graph: Graph, type: ApiType, field: Field): OutputSpecs {
  const one = (spec: OutputSpec): OutputSpecs => ({ [field.name]: { ...spec, ...metadataOf(field) } })
  if (field.kind === 'scalar') return one({ ...valueSpec(graph, field.type), generated: { kind: 'scalar', field } })
  if (field.kind === 'embedded')
    return one({
      type: embeddedObject(graph, embeddedType(graph, field)),
      generated: { kind: 'embedded', field },
    })

  // An interface offers only what the navigation of each of its members does.
  const navigations = type.members
    .map((member) => member.fields.get(field.name))
    .filter((own) => own?.kind === 'navigation')
  if (field.values) {
    const nullableItems = navigations.some(({ values }) => values?.nullable)
    return one({
      ...valueSpec(graph, field.values.type),
      list: true,
      nullableItems,
      generated: { kind: 'values', of: field },
    })
  }
  const softDeletes = navigations.every(({ target, joinType }) => hasSoftDelete(target) || hasSoftDelete(joinType))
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
    navigations.map((navigation) =>
      navigation.joinType && isExposed(navigation.joinType) ? navigation.joinType : undefined,
    ),
  )
  const { list, connection, aggregate } = listSpecs(graph, field, { softDeletes, link, typeRef })
  const companion = (suffix: string, spec: OutputSpec | undefined): OutputSpecs =>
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
    ...companion('Connection', otherLinks.length === 0 ? connection : undefined),
    ...companion('Aggregate', aggregate),
  }
}
