// Compiles the function that makes one kind of response object.

import type { FieldNode, GraphQLObjectType } from 'graphql'
import { itemAt } from '../../sql/arrays.ts'
import { generatedFieldOf } from '../generated-field.ts'
import { objectTypeOf, type Plan, type SelectedField } from '../plan/plan.ts'
import type { Output, Read } from './output.ts'

/** A value to be fetched later, and then stored in the object. */
export class DeferredValue<Input> {
  constructor(
    readonly request: (input: Input, out: Output, target: Record<string, unknown>, property: string) => void,
  ) {}
}

export type FieldReader<Input> = Read<Input> | DeferredValue<Input>

/** Thousands of aliases on each row could exhaust memory in few objects, so this many repeats count as one object. */
const ALIASES_PER_OBJECT = 10

export const PLANNED = Symbol('planned')

/** What resolvers get from a plan that is not direct. */
export interface PlannedObject {
  readonly typeName: string
  /** Which field each value answers: the same object may come up again under another selection. */
  readonly nodes: ReadonlyMap<string, FieldNode>
  readonly values: Readonly<Record<string, unknown>>
}

/**
 * `readerFor` gives undefined for a field that has a resolver of its own. `properties` are what such resolvers find on
 * their parent.
 */
export function compileObject<Input>(
  plan: Plan,
  type: GraphQLObjectType,
  fields: readonly SelectedField[],
  readerFor: (field: SelectedField) => FieldReader<Input> | undefined,
  properties?: Read<Input, object>,
): Read<Input> {
  const typeName = type.name
  const readers = fields.flatMap((field) => {
    const reader = field.definition ? readerFor(field) : (): string => typeName
    return reader ? [{ field, reader }] : []
  })
  const repeats = fields.length - new Set(fields.map(({ name }) => name)).size
  const cost = 1 + Math.floor(repeats / ALIASES_PER_OBJECT)
  const make = compileLiteral(
    readers.map(({ field, reader }) => [field.key, reader]),
    cost,
  )
  if (plan.options.direct) return make
  const nodes = new Map(readers.map(({ field }) => [field.key, itemAt(field.nodes, 0)]))
  return (input, out) => {
    const planned: PlannedObject = { typeName, nodes, values: make(input, out) }
    return { ...properties?.(input, out), [PLANNED]: planned }
  }
}

/** For the field's own object type, where that is not a row's: a connection, an aggregate, an embedded object. */
export function compileParts<Input>(
  plan: Plan,
  selected: SelectedField,
  partFor: (part: SelectedField) => Read<Input> | undefined,
): Read<Input> {
  const type = objectTypeOf(selected)
  const isGenerated = ({ definition }: SelectedField): boolean => !!definition && !!generatedFieldOf(definition)
  return compileObject(plan, type, plan.subfields(type, selected.nodes), (part) =>
    isGenerated(part) ? partFor(part) : undefined,
  )
}

/** An object literal gives every object one hidden class in V8, which is several times faster to fill and to serialise. */
function compileLiteral<Input>(
  readers: readonly (readonly [string, FieldReader<Input>])[],
  cost: number,
): Read<Input, Record<string, unknown>> {
  const names = readers.map(([key]) => JSON.stringify(key))
  const values = readers.map(([key, reader], index) => {
    // Written plainly, `__proto__` would set the prototype.
    const name = key === '__proto__' ? `[${names[index]}]` : names[index]
    return `${name}: ${reader instanceof DeferredValue ? 'null' : `f${index}(input, out)`}`
  })
  const requests = readers.map(([, reader], index) =>
    reader instanceof DeferredValue ? `f${index}(input, out, object, ${names[index]});` : '',
  )
  const source = `const [${readers.map((_, index) => `f${index}`)}] = functions;
    return (input, out) => { out.count(${cost}); const object = { ${values.join(', ')} }; ${requests.join('')} return object }`
  return new Function('functions', source)(
    readers.map(([, reader]) => (reader instanceof DeferredValue ? reader.request : reader)),
  )
}
