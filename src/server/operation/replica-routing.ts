import { type ExecutionArgs, Kind, type OperationDefinitionNode, type SelectionSetNode } from 'graphql'
import { generatedFieldOf } from '../../read/generated-field.ts'

/**
 * Mutations and the change feed need the primary, since a replica may be behind a feed's cursor. The operation's other
 * fields go there too, so that they agree with the feed.
 */
export function mayUseReplica({ schema, document }: ExecutionArgs, operation: OperationDefinitionNode): boolean {
  if (operation.operation !== 'query') return false
  const fields = schema.getQueryType()?.getFields() ?? {}
  const sets = new Set<SelectionSetNode>([operation.selectionSet])
  for (const { selections } of sets) {
    for (const selection of selections) {
      if (selection.kind === Kind.INLINE_FRAGMENT) sets.add(selection.selectionSet)
      else if (selection.kind === Kind.FIELD) {
        const field = fields[selection.name.value]
        if (field && 'onPrimary' in (generatedFieldOf(field) ?? {})) return false
      } else {
        for (const definition of document.definitions)
          if (definition.kind === Kind.FRAGMENT_DEFINITION && definition.name.value === selection.name.value)
            sets.add(definition.selectionSet)
      }
    }
  }
  return true
}
