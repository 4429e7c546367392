// The values of foreign keys and links in a row.

import type { Column, Reference } from '../../model/types.ts'
import { isA, referenceColumns } from '../plan/columns.ts'
import { isComplete, type Snapshot, type Values } from './snapshot.ts'

export function tagValue({ column, value }: NonNullable<Reference['tag']>): unknown {
  return column.type.enum?.values.find(({ stored }) => stored === value)?.name ?? value
}

/** The key that the row points at through that reference, if it does. */
export function foreignKeyOf(reference: Reference, dependent: Snapshot | undefined): unknown[] | undefined {
  if (!dependent || !isA(dependent.leaf, reference.dependent)) return undefined
  if (reference.tag && dependent.get(reference.tag.column) !== tagValue(reference.tag)) return undefined
  const values = dependent.getAll(reference.columns)
  return isComplete(values) ? values : undefined
}

/** Undefined where the reference cannot be unset. A required column that it shares with the row's key stays. */
export function nullForeignKey(reference: Reference): Values | undefined {
  if (!reference.columns.some((column) => column.nullable)) return undefined
  return new Map(
    referenceColumns(reference).flatMap((column): [Column, null][] => (column.nullable ? [[column, null]] : [])),
  )
}
