// `stamp`, `version`, `softDelete`, `check`, and `readonly` and `immutable` on a model.

import { AnnotationError } from '../annotations/error.ts'
import { type EntityField, type ModelDraft, patch } from '../draft.ts'
import { withBases, withDescendants } from '../lineage.ts'
import { fieldLabel } from '../resolve.ts'
import type { Check, Entity } from '../types.ts'
import { describeType } from '../value-types.ts'

/** With each of these, Heirloom sets the field's value and clients cannot. */
const MANAGING_ANNOTATIONS = ['rollup', 'stamp', 'version', 'softDelete'] as const

export function readWriteRules(draft: ModelDraft): void {
  for (const name of MANAGING_ANNOTATIONS) draft.onScalars(name, (field) => markManaged(draft, field, name))

  draft.onScalars('stamp', (field, { args: { first, on = ['create' as const] } }) => {
    if (field.type.list || field.type.scalar === 'Bytes')
      throw new AnnotationError(
        `${fieldLabel(field)} is ${describeType(field.type)}.`,
        'Put it on a field that can hold a claim.',
      )
    if (on.includes('update') && (field.immutable || isKey(field)))
      throw new AnnotationError(`${fieldLabel(field)} is never updated.`, 'Stamp it on create alone.')
    patch(field, { stamp: { claim: first.name, on } })
  })
  draft.onScalars('version', (field) => {
    if (describeType(field.type) !== 'Int' || !field.required)
      throw new AnnotationError(`${fieldLabel(field)} is not a required Int.`, 'Declare it as: Int @default(0)')
    setRoleField(field, 'version')
  })
  draft.onScalars('softDelete', (field) => {
    const type = describeType(field.type)
    if (type !== 'Boolean' && (type !== 'DateTime' || field.required))
      throw new AnnotationError(
        `${fieldLabel(field)} cannot mark a row.`,
        'Declare it as DateTime? or as Boolean @default(false).',
      )
    setRoleField(field, 'softDelete')
  })

  const checks = new Map<Entity, Check[]>(
    draft.entities.map((owner) => [
      owner,
      draft
        .docOf(owner)
        .all('check')
        .map(({ args, location }) => ({ owner, where: args.first, message: args.message, location })),
    ]),
  )
  for (const entity of draft.entities) {
    const levels = withBases(entity).reverse()
    patch(entity, {
      checks: levels.flatMap((level) => checks.get(level) ?? []),
      readonly: levels.some((level) => level.table.kind === 'view' || draft.docOf(level).has('readonly')),
      immutable: levels.some((level) => draft.docOf(level).has('immutable')),
    })
  }
}

const isKey = ({ column }: EntityField<'scalar'>): boolean => column.table.key.includes(column)

function markManaged(
  draft: ModelDraft,
  field: EntityField<'scalar'>,
  name: (typeof MANAGING_ANNOTATIONS)[number],
): void {
  const doc = draft.docOf(field)
  const earlier = MANAGING_ANNOTATIONS.slice(0, MANAGING_ANNOTATIONS.indexOf(name)).find((other) => doc.has(other))
  if (earlier) throw new AnnotationError(`@api.${earlier} already sets ${fieldLabel(field)}.`, 'Keep one of the two.')
  if (field.column === field.owner.discriminator || (name !== 'stamp' && isKey(field)))
    throw new AnnotationError(`${fieldLabel(field)} identifies the row or its type.`, 'Put it on another field.')
  if (name !== 'stamp' && field.immutable)
    throw new AnnotationError(`${fieldLabel(field)} must change, but is immutable.`, 'Remove @api.immutable.')
  patch(field, { readonly: true })
}

function setRoleField(field: EntityField<'scalar'>, role: 'version' | 'softDelete'): void {
  const entities = withDescendants(field.owner)
  const other = entities.map((entity) => entity[role]).find(Boolean)
  if (other)
    throw new AnnotationError(`${fieldLabel(other)} already does this for the same rows.`, 'Keep one of the two.')
  for (const entity of entities) patch(entity, { [role]: field })
}
