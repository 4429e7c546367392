// A foreign key that is set directly is a `connect`: its target must be there for this caller, and of the right type.

import { formatValue } from '../../db/values.ts'
import { cached } from '../../model/collections.ts'
import type { ApiError } from '../../model/errors.ts'
import { namesOf, refusal } from '../errors.ts'
import { fieldsOn, isA, pointerColumns } from '../facts.ts'
import type { Pointer } from '../pointer-index.ts'
import { pointersFrom } from '../pointer-index.ts'
import { clearing, pointed, pointingAt, pointsAt } from '../pointers.ts'
import { Permissions } from '../rules/permissions.ts'
import { isCareful } from '../store/failure.ts'
import { load } from '../store/load.ts'
import type { Values } from '../stored.ts'
import { home, isComplete, type Snapshot, sameValues } from '../stored.ts'
import type { Work } from '../work.ts'
import type { Assignment } from './assignment.ts'
import type { Link } from './to-one.ts'

interface Setting {
  readonly state: Snapshot
  readonly place: string
  /** Takes a key whose target cannot be stored first, to set it afterwards. */
  readonly postpone?: (link: Link, meanwhile: Values) => void
}

/** Gives undefined when there is nothing to wait for. */
export function verifyForeignKeys(
  work: Work,
  assignment: Assignment,
  state: Snapshot,
  { before, postpone }: { readonly before?: Snapshot } & Pick<Setting, 'postpone'>,
): Promise<unknown> | undefined {
  const { given, stamped, linked, place } = assignment
  const setting = { state, place, postpone }
  const all = pointersFrom(work.model, state.leaf)
  const checks = all.flatMap((pointer) => {
    if (isLeftToDatabase(work, pointer)) return []
    const columns = pointerColumns(pointer.reference).map((column) => home(state.leaf, column))
    const isTouched = columns.some((column) => given.has(column) || stamped.has(column) || linked.has(column))
    if (!isTouched || columns.every((column) => linked.has(column))) return []
    const values = pointed(pointer.reference, state)
    if (!values) {
      refuseUnknownTag(pointer, all, setting)
      return []
    }
    if (isA(state.leaf, pointer.target) && pointsAt(pointer.reference, state, state)) return []
    const previous = pointed(pointer.reference, before)
    const skipAccessRules = pointer.target.hidden || columns.every((column) => stamped.has(column))
    return previous && sameValues(previous, values) ? [] : [verify(work, pointer, values, skipAccessRules, setting)]
  })
  return checks.length > 0 ? Promise.all(checks) : undefined
}

/** Any row that the constraint accepts would do, and its target is seldom still to be inserted. */
const isPlain = cached(
  ({ reference, target, safe }: Pointer): boolean =>
    safe &&
    target.root !== reference.dependent.root &&
    target.leaves.every(
      (leaf) =>
        !leaf.softDelete &&
        !leaf.hidden &&
        reference.references.every((column) => fieldsOn(leaf, column).every(({ field }) => field.access.length === 0)),
    ),
)

/** Saves a round trip. Should the constraint refuse, the operation starts again and finds out why. */
const isLeftToDatabase = (work: Work, pointer: Pointer): boolean =>
  !isCareful(work) &&
  isPlain(pointer) &&
  pointer.target.leaves.every((leaf) => work.part(Permissions).isFree(leaf, 'read'))

function refuseUnknownTag(
  { reference: { tag, columns } }: Pointer,
  all: readonly Pointer[],
  { state, place }: Setting,
): void {
  if (!tag || !isComplete(state.getAll(columns))) return
  const siblings = all.filter(({ reference }) => reference.tag?.column === tag.column)
  if (siblings.some(({ reference }) => pointed(reference, state))) return
  const field = namesOf(state.leaf, [tag.column])
  const known = siblings.map(({ reference }) => formatValue(reference.tag?.value)).join(', ')
  throw refusal(
    'BAD_USER_INPUT',
    { type: state.leaf, field, place: `${place}.${field}` },
    `${state.leaf.name}.${field} must be one of ${known}, not ${formatValue(state.get(tag.column) ?? null)}.`,
  )
}

async function verify(
  work: Work,
  { reference, target, safe }: Pointer,
  values: unknown[],
  skipAccessRules: boolean,
  { state, place, postpone }: Setting,
): Promise<void> {
  const search = {
    entity: target,
    columns: reference.references,
    asked: true,
    lock: safe ? undefined : ('share' as const),
  }
  if ((await load(work, { ...search, skipAccessRules }, values)).length > 0) return
  if (work.model.guarded && (await load(work, { ...search, skipAccessRules: true }, values)).some((row) => row.created))
    return

  const missing = (): ApiError => {
    const field = namesOf(state.leaf, reference.columns)
    const at = reference.columns.length === 1 ? `${place}.${field}` : place
    return refusal(
      'FOREIGN_KEY_VIOLATION',
      { type: state.leaf, field, place: at },
      `${state.leaf.name}.${field} is ${values.map(formatValue).join(', ')}, and there is no such ${target.name}. Give the key of one that exists.`,
    )
  }
  const link = work.refs.expect(reference.references, values, missing).then((row) => {
    if (!isA(row.leaf, target)) throw missing()
    return pointingAt(work, reference, row.now, place)
  })
  const cleared = clearing(reference)
  if (!postpone || !cleared) await link
  else if (!(await work.scheduler.patiently('link', link))) postpone({ place, values: link, optional: true }, cleared)
}
