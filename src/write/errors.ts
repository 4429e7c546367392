// Errors that a write gives its caller. Every name and value in a message comes through here, so none is a hidden one.

import { formatValue } from '../db/values.ts'
import { ApiError, type ErrorCode } from '../model/errors.ts'
import type { ApiType, Column, Entity } from '../model/types.ts'
import type { Snapshot } from './changes/snapshot.ts'
import { fieldsOn } from './plan/columns.ts'

export interface ErrorSubject {
  readonly type: ApiType
  /** A field's name, after that of its embedded object. */
  readonly field?: string
  /** Where in the arguments: `data.lines.create[2].quantity`. */
  readonly path?: string
}

function isHiddenField(type: ApiType, name: string): boolean {
  const [first = '', part] = name.split('.')
  const field = type.fields.get(first)
  return type.hidden || !!field?.hidden || (field?.kind === 'embedded' && !!part && !!field.fields.get(part)?.hidden)
}

export function writeError(code: ErrorCode, { type, field, path }: ErrorSubject, message: string): ApiError {
  const extensions = {
    ...(!type.hidden && { type: type.name }),
    ...(field && !isHiddenField(type, field) && { field }),
    ...(path && { inputPath: path }),
  }
  const isObvious = !path || path === 'by' || path === 'version' || path === 'where'
  return new ApiError(code, isObvious ? message : `${message} (at ${path})`, extensions)
}

/** For use after an article: "this Car", "this row". */
export const publicTypeName = (type: ApiType): string => (type.hidden ? 'row' : type.name)

/** For the start of a sentence. */
export function publicFieldName(type: ApiType, name: string | undefined): string {
  if (type.hidden) return 'A value'
  return name === undefined || isHiddenField(type, name) ? `A field of ${type.name}` : `${type.name}.${name}`
}

/** The API's names for those columns. A hidden foreign key goes by its relation's. Undefined where all are hidden. */
export function fieldNames(leaf: Entity, columns: readonly Column[]): string | undefined {
  const names = columns.flatMap((column) => {
    const paths = fieldsOn(leaf, column).map(({ path }) => path.join('.'))
    return paths.find((name) => !isHiddenField(leaf, name)) ?? []
  })
  return [...new Set(names)].join(' and ') || undefined
}

/** Every caller who may read the row may read the column's value. */
export function isPublicColumn(leaf: Entity, column: Column): boolean {
  const fields = fieldsOn(leaf, column).filter(({ field }) => field.kind !== 'navigation')
  return (
    fields.some(({ field, path }) => field.kind === 'scalar' && !isHiddenField(leaf, path.join('.'))) &&
    fields.every(({ field }) => field.access.length === 0)
  )
}

/** Only for a row that the caller may read. */
export function describeRow(row: Snapshot): string {
  const { leaf } = row
  const parts = leaf.identity.filter(({ column }) => isPublicColumn(leaf, column))
  const key = parts.map((field) => `${field.name} ${formatValue(row.fieldValue(field))}`).join(' and ')
  return key ? `${leaf.name} with ${key}` : publicTypeName(leaf)
}

export const skippedError = (leaf: Entity, verb: 'store' | 'update' | 'delete', path: string): ApiError =>
  writeError(
    'FORBIDDEN',
    { type: leaf, path },
    `The database did not ${verb} this ${publicTypeName(leaf)}: a trigger, rule or policy skipped it.`,
  )

/** The database skipped a new row. What is nested in it is dropped, and a list goes on without it. */
export class RowSkipped extends Error {
  /** `error` is for where the mutation cannot do without the row. */
  constructor(readonly error: ApiError) {
    super(error.message)
  }
}

/** For a row that the mutation cannot do without. */
export const refuseSkipped = <T>(task: Promise<T>): Promise<T> =>
  task.catch((error: unknown) => {
    throw error instanceof RowSkipped ? error.error : error
  })

/** The transaction must start again. What the next attempt does differently is in the operation's `RetryState`. */
export class Retry extends Error {}

/** A mutation failed as a single statement, so the operation starts again with every field in a unit of work. */
export class RetryInUnitOfWork extends Retry {}
