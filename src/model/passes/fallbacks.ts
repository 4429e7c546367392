import { type ModelDraft, set } from '../draft.ts'
import { AnnotationError } from '../misfit.ts'
import { describeType, label, relationNamed, scalarAcross, scalarNamed } from '../resolve.ts'
import type { ScalarField } from '../types.ts'

export function readFallbacks(draft: ModelDraft): void {
  const sources = new Map<ScalarField, ScalarField[]>()
  draft.onScalars('fallback', (field, { args }) => {
    if (field.required) throw new AnnotationError(`${label(field)} is never null.`, 'Make it optional.')
    const via = relationNamed(draft, field.owner, args.first)
    if (via.list) throw new AnnotationError(`${label(via)} is a list.`, 'Name a to-one relation.')
    const source = scalarAcross(draft, via, field.name)
    if (describeType(source.type) !== describeType(field.type))
      throw new AnnotationError(
        `${label(field)} is ${describeType(field.type)}, but ${label(source)} is ${describeType(source.type)}.`,
        'Give both one type.',
      )
    const all = via.target.members.map((member) => scalarNamed(draft, member, field.name))
    const secret = all.find((other) => draft.notesOf(other).has('hidden'))
    if (secret && !field.hidden)
      throw new AnnotationError(`it would show ${label(secret)}, which is hidden.`, 'Hide both fields, or neither.')

    const climbs = source === field && via.routes.length === 1 && via.origin !== 'temporal'
    if (!climbs && leadsTo(field, all, sources))
      throw new AnnotationError(
        `the chain of fallbacks leads back to ${label(field)}.`,
        'Remove one of them: a chain may repeat only through a single self relation.',
      )
    sources.set(field, climbs ? [] : all)
    set(field, { fallback: { via, field: source } })
  })
}

function leadsTo(goal: ScalarField, start: ScalarField[], sources: ReadonlyMap<ScalarField, ScalarField[]>): boolean {
  const reached = new Set(start)
  for (const field of reached) for (const next of sources.get(field) ?? []) reached.add(next)
  return reached.has(goal)
}
