import { type GraphQLSchema, isObjectType } from 'graphql'
import { directivesOf, printWithDirectives } from '../sdl.ts'

/** The first version with `@key` on interfaces. */
const FEDERATION = 'https://specs.apollo.dev/federation/v2.3'

/** Left out of the SDL, since composition adds these itself. */
const FEDERATION_NAMES = new Set(['_Any', '_Entity', '_Service', '_entities', '_service'])

/** `hierarchies` names the interfaces that have a key. */
export function printSubgraph(schema: GraphQLSchema, hierarchies: ReadonlySet<string>): string {
  const drop = ({ name }: { name: { value: string } }): null | undefined =>
    FEDERATION_NAMES.has(name.value) ? null : undefined
  const body = printWithDirectives(schema, {
    ScalarTypeDefinition: drop,
    UnionTypeDefinition: drop,
    ObjectTypeDefinition: (node) => {
      if (node.name.value !== 'Query') return drop(node)
      return { ...node, fields: node.fields?.filter(({ name }) => !FEDERATION_NAMES.has(name.value)) }
    },
    // Composition copies the fields of an `@interfaceObject` to objects, but not to the interfaces in between.
    InterfaceTypeDefinition: (node) => ({
      ...node,
      interfaces: node.interfaces?.filter(({ name }) => !hierarchies.has(name.value)),
    }),
  })
  const imports = usedDirectives(schema).map((name) => `"@${name}"`)
  return `extend schema @link(url: "${FEDERATION}", import: [${imports.join(', ')}])\n\n${body}`
}

function usedDirectives(schema: GraphQLSchema): string[] {
  const elements = Object.values(schema.getTypeMap()).flatMap((type) => [
    type,
    ...(isObjectType(type) ? Object.values(type.getFields()) : []),
  ])
  return [...new Set(elements.flatMap((element) => Object.keys(directivesOf(element))))].sort()
}
