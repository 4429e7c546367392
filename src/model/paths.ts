// A scalar field's path is `[name]`, or `[embedded object's name, name]`.
import type { ApiType, Field, ScalarField } from './types.ts'

export function pathOf(field: Field): string[] {
  for (const parent of field.owner.fields.values())
    if (parent.kind === 'embedded' && parent.fields.get(field.name) === field) return [parent.name, field.name]
  return [field.name]
}

/** The caller must know that the type has a scalar field at this path. */
export function scalarAt(type: ApiType, [name = '', part = '']: readonly string[]): ScalarField {
  const field = type.fields.get(name)
  return (field?.kind === 'embedded' ? field.fields.get(part) : field) as ScalarField
}
