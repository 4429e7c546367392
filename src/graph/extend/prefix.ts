// The prefix goes on a user's own types and root fields too, so that one `extend` serves with any prefix or none.
import { type GraphQLNamedType, type GraphQLObjectType, type GraphQLSchema, isAbstractType } from 'graphql'
import type { Names } from '../names.ts'
import { directivesOf } from '../sdl.ts'

/** Renames in place, so the schema must be made again from its config. */
export function prefixTypes(names: Names, schema: GraphQLSchema, own: readonly GraphQLNamedType[]): void {
  // A type with a `key` directive belongs to another service.
  const renamed = new Set(own.filter((type) => !directivesOf(type).key))
  const newNames = new Map([...renamed].map(({ name }) => [name, names.own(name)]))
  const rename = (name: string | undefined, built: GraphQLSchema): string | undefined =>
    name && (newNames.get(name) ?? (built.getType(name) ? name : names.own(name)))
  for (const type of renamed) type.name = names.own(type.name)

  for (const type of Object.values(schema.getTypeMap()).filter(isAbstractType)) {
    const { resolveType } = type
    type.resolveType = (value, context, info, abstract) => {
      const name = resolveType?.(value, context, info, abstract)
      return typeof name === 'object' && name
        ? name.then((resolved) => rename(resolved, info.schema))
        : rename(name, info.schema)
    }
  }
}

export function prefixRoots(names: Names, root: GraphQLObjectType, own: readonly string[]): void {
  const fields = root.getFields()
  const moved = own.flatMap((name) => fields[name] ?? [])
  for (const name of own) delete fields[name]
  for (const field of moved) {
    const name = names.ownRoot(field.name)
    if (name in fields) throw new Error(`Duplicate field ${field.name} on ${root.name}`)
    fields[name] = Object.assign(field, { name })
  }
}
