import { type ExecutionArgs, Kind, type OperationDefinitionNode, type SelectionSetNode } from 'graphql'
import { generatedFieldOf } from '../../read/generated-field.ts'

const decided = new WeakMap<OperationDefinitionNode, boolean>()

/** A replica may be behind a cursor of the feed. The fields beside the feed's go with it, so that they agree. */
export function mayUseReplica({ schema, document }: ExecutionArgs, operation: OperationDefinitionNode): boolean {
  let may = decided.get(operation)
  if (may !== undefined) return may
  may = operation.operation === 'query'
  const fields = schema.getQueryType()?.getFields() ?? {}
  const sets = new Set<SelectionSetNode>([operation.selectionSet])
  for (const { selections } of sets) {
    for (const selection of selections) {
      if (selection.kind === Kind.INLINE_FRAGMENT) sets.add(selection.selectionSet)
      else if (selection.kind === Kind.FIELD) {
        const field = fields[selection.name.value]
        if (field && 'onPrimary' in (generatedFieldOf(field) ?? {})) may = false
      } else {
        for (const definition of document.definitions)
          if (definition.kind === Kind.FRAGMENT_DEFINITION && definition.name.value === selection.name.value)
            sets.add(definition.selectionSet)
      }
    }
  }
  decided.set(operation, may)
  return may
}
