// Foreign keys and links as values.

import type { Column, Reference } from '../model/types.ts'
import { namesOf, refusal } from './errors.ts'
import { isA, pointerColumns } from './facts.ts'
import { adapt } from './store/adapt.ts'
import { isComplete, type Snapshot, type Values } from './stored.ts'
import type { Work } from './work.ts'

function tagValue({ column, value }: NonNullable<Reference['tag']>): unknown {
  return column.type.enum?.values.find(({ stored }) => stored === value)?.name ?? value
}

/** The values that the row points at through that reference, if it does. */
export function pointed(reference: Reference, holder: Snapshot | undefined): unknown[] | undefined {
  if (!holder || !isA(holder.leaf, reference.dependent)) return undefined
  if (reference.tag && holder.get(reference.tag.column) !== tagValue(reference.tag)) return undefined
  const values = holder.getAll(reference.columns)
  return isComplete(values) ? values : undefined
}

export function pointsAt(reference: Reference, holder: Snapshot, target: Snapshot): boolean {
  const referenced = target.getAll(reference.references)
  return pointed(reference, holder)?.every((value, place) => String(value) === String(referenced[place])) ?? false
}

export function pointingAt(work: Work, reference: Reference, target: Snapshot, place: string): Values {
  const values = reference.columns.map((column, at) =>
    adapt(work, column, target.get(reference.references[at] as Column) ?? null),
  )
  if (!isComplete(values)) {
    const field = namesOf(target.leaf, reference.references)
    throw refusal(
      'BAD_USER_INPUT',
      { type: target.leaf, field, place },
      `This ${target.leaf.name} has no ${field} for ${reference.dependent.name} rows to point at. Give it one first.`,
    )
  }
  const tag = reference.tag ? [tagValue(reference.tag)] : []
  return new Map(pointerColumns(reference).map((column, at) => [column, [...values, ...tag][at]]))
}

/** Undefined where the reference cannot be unset. A required column that it shares with the row's key stays. */
export function clearing(reference: Reference): Values | undefined {
  if (!reference.columns.some((column) => column.nullable)) return undefined
  return new Map(pointerColumns(reference).flatMap((column) => (column.nullable ? [[column, null] as const] : [])))
}
