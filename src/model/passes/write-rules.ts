// `stamp`, `version`, `softDelete`, `check`, and `readonly` and `immutable` on a model.
import { type ModelDraft, type Owned, set } from '../draft.ts'
import { family, lineage } from '../lineage.ts'
import { AnnotationError } from '../misfit.ts'
import { describeType, label } from '../resolve.ts'
import type { Check, Entity } from '../types.ts'

/** Each of these has Heirloom set the field's value. */
const KEEPERS = ['rollup', 'stamp', 'version', 'softDelete'] as const

export function readWriteRules(draft: ModelDraft): void {
  for (const name of KEEPERS) draft.onScalars(name, (field) => reserve(draft, field, name))

  draft.onScalars('stamp', (field, { args: { first, on = ['create' as const] } }) => {
    if (field.type.list || field.type.scalar === 'Bytes')
      throw new AnnotationError(
        `${label(field)} is ${describeType(field.type)}.`,
        'Put it on a field that can hold a claim.',
      )
    if (on.includes('update') && (field.immutable || isKey(field)))
      throw new AnnotationError(`${label(field)} is never updated.`, 'Stamp it on create alone.')
    set(field, { stamp: { claim: first.name, on } })
  })
  draft.onScalars('version', (field) => {
    if (describeType(field.type) !== 'Int' || !field.required)
      throw new AnnotationError(`${label(field)} is not a required Int.`, 'Declare it as: Int @default(0)')
    markRows(field, 'version')
  })
  draft.onScalars('softDelete', (field) => {
    const type = describeType(field.type)
    if (type !== 'Boolean' && (type !== 'DateTime' || field.required))
      throw new AnnotationError(
        `${label(field)} cannot mark a row.`,
        'Declare it as DateTime? or as Boolean @default(false).',
      )
    markRows(field, 'softDelete')
  })

  const checks = new Map<Entity, Check[]>(
    draft.entities.map((owner) => [
      owner,
      draft
        .notesOf(owner)
        .all('check')
        .map(({ args, location }) => ({ owner, where: args.first, message: args.message, location })),
    ]),
  )
  for (const entity of draft.entities) {
    const levels = lineage(entity).reverse()
    set(entity, {
      checks: levels.flatMap((level) => checks.get(level) ?? []),
      readonly: levels.some((level) => level.table.kind === 'view' || draft.notesOf(level).has('readonly')),
      immutable: levels.some((level) => draft.notesOf(level).has('immutable')),
    })
  }
}

const isKey = ({ column }: Owned<'scalar'>): boolean => column.table.key.includes(column)

function reserve(draft: ModelDraft, field: Owned<'scalar'>, name: (typeof KEEPERS)[number]): void {
  const notes = draft.notesOf(field)
  const rival = KEEPERS.slice(0, KEEPERS.indexOf(name)).find((other) => notes.has(other))
  if (rival) throw new AnnotationError(`@api.${rival} already sets ${label(field)}.`, 'Keep one of the two.')
  if (field.column === field.owner.discriminator || (name !== 'stamp' && isKey(field)))
    throw new AnnotationError(`${label(field)} identifies the row or its type.`, 'Put it on another field.')
  if (name !== 'stamp' && field.immutable)
    throw new AnnotationError(`${label(field)} must change, but is immutable.`, 'Remove @api.immutable.')
  set(field, { readonly: true })
}

function markRows(field: Owned<'scalar'>, role: 'version' | 'softDelete'): void {
  const entities = family(field.owner)
  const other = entities.map((entity) => entity[role]).find(Boolean)
  if (other) throw new AnnotationError(`${label(other)} already does this for the same rows.`, 'Keep one of the two.')
  for (const entity of entities) set(entity, { [role]: field })
}
