import type { Field } from '../../model/types.ts'
import type { Snapshot } from './snapshot.ts'

export type FieldVisibility = (field: Field) => 'shown' | 'null' | 'absent'

/** A row's scalar fields, named and nested as in the API. A column that was not loaded is left out. */
export function fieldValues(
  state: Snapshot,
  visibility: FieldVisibility,
  fields: ReadonlyMap<string, Field> = state.leaf.fields,
): Record<string, unknown> {
  const entries = [...fields].flatMap(([name, field]): [string, unknown][] => {
    if (field.kind === 'navigation' || (field.kind === 'scalar' && state.get(field.column) === undefined)) return []
    const how = visibility(field)
    if (how !== 'shown') return how === 'null' ? [[name, null]] : []
    if (field.kind === 'scalar') return [[name, state.fieldValue(field)]]
    const parts = fieldValues(state, visibility, field.fields)
    return [[name, Object.values(parts).some((value) => value !== null) ? parts : null]]
  })
  return Object.fromEntries(entries)
}
