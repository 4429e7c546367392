// `fallback`: where a field is null, it shows the same field of a related row.

import { AnnotationError } from '../annotations/error.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { fieldLabel, relationNamed, scalarNamed, targetScalarNamed } from '../resolve.ts'
import type { ScalarField } from '../types.ts'
import { describeType } from '../value-types.ts'

export function readFallbacks(draft: ModelDraft): void {
  const sources = new Map<ScalarField, ScalarField[]>()
  draft.onScalars('fallback', (field, { args }) => {
    if (field.required) throw new AnnotationError(`${fieldLabel(field)} is never null.`, 'Make it optional.')
    const via = relationNamed(draft, field.owner, args.first)
    if (via.list) throw new AnnotationError(`${fieldLabel(via)} is a list.`, 'Name a to-one relation.')
    const source = targetScalarNamed(draft, via, field.name)
    if (describeType(source.type) !== describeType(field.type))
      throw new AnnotationError(
        `${fieldLabel(field)} is ${describeType(field.type)}, but ${fieldLabel(source)} is ${describeType(source.type)}.`,
        'Give both one type.',
      )
    const all = via.target.members.map((member) => scalarNamed(draft, member, field.name))
    const hiddenSource = all.find((other) => draft.docOf(other).has('hidden'))
    if (hiddenSource && !field.hidden)
      throw new AnnotationError(
        `it would show ${fieldLabel(hiddenSource)}, which is hidden.`,
        'Hide both fields, or neither.',
      )

    const isRecursive = source === field && via.routes.length === 1 && via.origin !== 'temporal'
    if (!isRecursive && leadsTo(field, all, sources))
      throw new AnnotationError(
        `the chain of fallbacks leads back to ${fieldLabel(field)}.`,
        'Remove one of them: a chain may repeat only through a single self relation.',
      )
    sources.set(field, isRecursive ? [] : all)
    patch(field, { fallback: { via, field: source } })
  })
}

function leadsTo(goal: ScalarField, start: ScalarField[], sources: ReadonlyMap<ScalarField, ScalarField[]>): boolean {
  const reached = new Set(start)
  for (const field of reached) for (const next of sources.get(field) ?? []) reached.add(next)
  return reached.has(goal)
}
