// A direct plan's response: its root fields' results, with field errors handled as the GraphQL specification says.
import {
  type ExecutionResult,
  type GraphQLError,
  type GraphQLObjectType,
  type GraphQLOutputType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
  locatedError,
} from 'graphql'
import { isInputObject } from '../../sql/filter/arguments.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Run } from '../plan/run.ts'

type Path = readonly (string | number)[]

/** A non-null position has failed. Its error is reported, and its parent must become null. */
const PROPAGATE = Symbol('propagate')

export function buildResponse(
  plan: Plan,
  run: Run,
  type: GraphQLObjectType,
  results: readonly (readonly [SelectedField, PromiseSettledResult<unknown>])[],
): ExecutionResult {
  const errors: GraphQLError[] = []
  // Only a response that is known to hold an invalid value is walked.
  const collector = run.hasInvalidValues ? new ErrorCollector(plan, run, errors) : undefined
  let isNull = false
  const entries = results.map(([field, result]) => {
    if (result.status === 'rejected') {
      errors.push(locatedError(result.reason, field.nodes, [field.key]))
      isNull ||= isNonNullType(field.definition?.type)
      return [field.key, null]
    }
    const value = collector && !isNull ? collector.completeField(type, field, result.value, []) : result.value
    isNull ||= value === PROPAGATE
    return [field.key, value]
  })
  const data = isNull ? null : Object.fromEntries(entries)
  return errors.length > 0 ? { data, errors } : { data }
}

/**
 * Reports each error that stands in place of a value, and nulls the nearest nullable position. It copies what it
 * walks, since one batched result may stand at several paths, and each of them needs an error of its own.
 */
class ErrorCollector {
  private readonly objectTypes: ReadonlyMap<unknown, GraphQLObjectType>
  private readonly subfields = new Map<SelectedField, Map<GraphQLObjectType, SelectedField[]>>()

  constructor(
    private readonly plan: Plan,
    run: Run,
    private readonly errors: GraphQLError[],
  ) {
    this.objectTypes = run.objectTypes()
  }

  completeField(parent: GraphQLObjectType, field: SelectedField, value: unknown, parentPath: Path): unknown {
    if (!field.definition) return value
    return this.complete(parent, field, field.definition.type, value, [...parentPath, field.key])
  }

  private complete(
    parent: GraphQLObjectType,
    field: SelectedField,
    type: GraphQLOutputType,
    value: unknown,
    path: Path,
  ): unknown {
    const isRequired = isNonNullType(type)
    const failed = isRequired ? PROPAGATE : null
    if (value === null && !isRequired) return null
    if (value === null || value instanceof Error) {
      const error = value ?? new Error(`Cannot return null for non-nullable field ${parent.name}.${field.name}.`)
      this.errors.push(locatedError(error, field.nodes, path))
      return failed
    }

    // Like an executor, this leaves a list or an object at the first failure that nulls it.
    const inner = isRequired ? type.ofType : type
    if (isListType(inner) && Array.isArray(value)) {
      const items: unknown[] = []
      for (const [index, item] of value.entries()) {
        const completed = this.complete(parent, field, inner.ofType, item, [...path, index])
        if (completed === PROPAGATE) return failed
        items.push(completed)
      }
      return items
    }
    if (isLeafType(inner) || !isInputObject(value)) return value

    const objectType = isObjectType(inner) ? inner : this.objectTypes.get(value)
    if (!objectType) throw new Error(`The type of the object at ${path.join('.')} was not recorded.`)
    const entries: [string, unknown][] = []
    for (const subfield of this.subfieldsOf(field, objectType)) {
      const completed = this.completeField(objectType, subfield, value[subfield.key], path)
      if (completed === PROPAGATE) return failed
      entries.push([subfield.key, completed])
    }
    return Object.fromEntries(entries)
  }

  private subfieldsOf(field: SelectedField, type: GraphQLObjectType): SelectedField[] {
    const byType = this.subfields.get(field) ?? new Map<GraphQLObjectType, SelectedField[]>()
    const subfields = byType.get(type) ?? this.plan.subfields(type, field.nodes)
    this.subfields.set(field, byType.set(type, subfields))
    return subfields
  }
}
