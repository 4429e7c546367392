// Compiles the function that makes one kind of response object.
import type { FieldNode, GraphQLObjectType } from 'graphql'
import { generatedFieldOf } from '../generated-field.ts'
import { objectTypeOf, type Plan, type Selected } from '../plan/plan.ts'
import type { Output, Read } from './output.ts'

/** A value to be fetched later, and then stored in the object. */
export class DeferredValue<Input> {
  constructor(readonly ask: (input: Input, out: Output, target: Record<string, unknown>, property: string) => void) {}
}

export type FieldReader<Input> = Read<Input> | DeferredValue<Input>

/** Thousands of aliases on each row are few objects and still would not fit in memory, so so many count as one more. */
const REPEATS_PER_OBJECT = 10

export const PLANNED = Symbol('planned')

/** What resolvers get from a plan that is not direct. */
export interface PlannedObject {
  readonly typeName: string
  /** Which field each value answers: the same object may come up again under another selection. */
  readonly nodes: ReadonlyMap<string, FieldNode>
  readonly values: Readonly<Record<string, unknown>>
}

/** Thrown by a direct plan at a row that needs a field error, which is a GraphQL executor's work. */
export const IRREGULAR = new Error('The response needs a GraphQL executor.')

/**
 * `entryFor` gives undefined for a field that has a resolver of its own. `properties` are what such resolvers find on
 * their parent.
 */
export function compileObject<Input>(
  plan: Plan,
  type: GraphQLObjectType,
  fields: readonly Selected[],
  entryFor: (field: Selected) => FieldReader<Input> | undefined,
  properties?: Read<Input, object>,
): Read<Input> {
  const typeName = type.name
  const entries = fields.flatMap((field) => {
    const entry = field.definition ? entryFor(field) : (): string => typeName
    return entry ? [{ field, entry }] : []
  })
  const repeats = fields.length - new Set(fields.map(({ name }) => name)).size
  const cost = 1 + Math.floor(repeats / REPEATS_PER_OBJECT)
  const make = literal(
    entries.map(({ field, entry }) => [field.key, entry]),
    cost,
  )
  if (plan.options.direct) return make
  const nodes = new Map(entries.map(({ field }) => [field.key, field.nodes[0] as FieldNode]))
  return (input, out) => {
    const planned: PlannedObject = { typeName, nodes, values: make(input, out) }
    return { ...properties?.(input, out), [PLANNED]: planned }
  }
}

/** For the field's own object type, where that is not a row's: a connection, an aggregate, an embedded object. */
export function compileParts<Input>(
  plan: Plan,
  selected: Selected,
  partFor: (part: Selected) => Read<Input> | undefined,
): Read<Input> {
  const type = objectTypeOf(selected)
  const isGenerated = ({ definition }: Selected): boolean => !!definition && !!generatedFieldOf(definition)
  return compileObject(plan, type, plan.subfields(type, selected.nodes), (part) =>
    isGenerated(part) ? partFor(part) : undefined,
  )
}

/** An object literal gives every object one hidden class, which is several times faster to fill and to serialise. */
function literal<Input>(
  entries: readonly (readonly [string, FieldReader<Input>])[],
  cost: number,
): Read<Input, Record<string, unknown>> {
  const names = entries.map(([key]) => JSON.stringify(key))
  const values = entries.map(([key, entry], place) => {
    // Written plainly, `__proto__` would set the prototype.
    const name = key === '__proto__' ? `[${names[place]}]` : names[place]
    return `${name}: ${entry instanceof DeferredValue ? 'null' : `f${place}(input, out)`}`
  })
  const asks = entries.map(([, entry], place) =>
    entry instanceof DeferredValue ? `f${place}(input, out, made, ${names[place]});` : '',
  )
  const source = `const [${entries.map((_, place) => `f${place}`)}] = functions;
    return (input, out) => { out.count(${cost}); const made = { ${values.join(', ')} }; ${asks.join('')} return made }`
  return new Function('functions', source)(
    entries.map(([, entry]) => (entry instanceof DeferredValue ? entry.ask : entry)),
  )
}
