import { formatValue } from '../db/values.ts'
import { ApiError, type ErrorCode } from '../model/errors.ts'
import type { ApiType, Column, Entity } from '../model/types.ts'
import { fieldsOn } from './facts.ts'
import type { Snapshot } from './stored.ts'
import type { Work } from './work.ts'

export interface Culprit {
  readonly type: ApiType
  readonly field?: string
  /** Where in the arguments: `data.lines.create[2].quantity`. */
  readonly place?: string
}

export function refusal(code: ErrorCode, { type, field, place }: Culprit, message: string): ApiError {
  const named = Object.entries({ type: type.name, field, inputPath: place }).filter(([, value]) => value)
  const isObvious = !place || place === 'by' || place === 'version' || place === 'where'
  return new ApiError(code, isObvious ? message : `${message} (at ${place})`, Object.fromEntries(named))
}

/** The API's names for those columns. A hidden foreign key goes by its relation's. */
export function namesOf(leaf: Entity, columns: readonly Column[]): string {
  const names = columns.flatMap((column) => {
    const shown = fieldsOn(leaf, column).filter(({ field }) => !field.hidden)
    return shown[0]?.path.join('.') ?? []
  })
  return [...new Set(names)].join(' and ') || 'key'
}

/** Only for a row that the caller may read. */
export function describeRow(row: Snapshot): string {
  const key = row.leaf.identity.map(({ name, column }) => `${name} ${formatValue(row.get(column))}`).join(' and ')
  return key ? `${row.leaf.name} with ${key}` : row.leaf.name
}

export type Prelude = (work: Work) => Promise<unknown>

/** The transaction lost a race or hid the cause of its failure, and another attempt will get further. */
export class TryAgain extends Error {
  /** `prelude` is what each later attempt does first. */
  constructor(readonly prelude?: Prelude) {
    super()
  }
}
