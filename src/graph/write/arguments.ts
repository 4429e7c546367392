// Small specs that mutations and nested writes share.
import type { ApiType } from '../../model/types.ts'
import type { InputRef, InputSpec, InputSpecs } from '../specs.ts'

export const optionalInput = (type: InputRef | undefined | false): InputSpec | undefined =>
  type ? { type } : undefined
export const listInput = (type: InputRef | undefined | false, description?: string): InputSpec | undefined =>
  type ? { type, list: true, description } : undefined
export const requiredInput = (type: InputRef): InputSpec => ({ type, required: true })

/** The `version` argument. `needed` makes it required, provided that every row of the type has a version. */
export function versionArgs(type: ApiType, needed = false): InputSpecs {
  const versioned = type.leaves.filter(({ version }) => version)
  const description = 'The version that was read. The write fails if the row has changed since.'
  return versioned.length > 0
    ? { version: { type: 'Int', required: needed && versioned.length === type.leaves.length, description } }
    : {}
}
