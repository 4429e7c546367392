// `allow`, on models and on fields.
import type { Annotation } from '../annotations/catalog.ts'
import { append, type ModelDraft, type Owned, set } from '../draft.ts'
import { family } from '../lineage.ts'
import { AnnotationError } from '../misfit.ts'
import { fieldsOf, label, subtypesNamed } from '../resolve.ts'
import type { AccessAction, AccessRule, Entity, Field, Navigation, ScalarField } from '../types.ts'

const OPERATIONS: readonly AccessAction[] = ['read', 'create', 'update', 'delete']

export const hasReadRule = (field: Field): boolean => field.access.some((rule) => rule.operations.includes('read'))

export function readAccessRules(draft: ModelDraft): void {
  const declared = new Map<Entity, AccessRule[]>()
  draft.onModels('allow', (model, annotation) => {
    const { only } = annotation.args
    draft.guarded = true
    for (const owner of only ? subtypesNamed(draft, model, only) : [model])
      append(declared, owner, ruleOf(owner, annotation))
  })
  for (const entity of draft.entities.filter((root) => !root.base).flatMap(family))
    inheritRules(draft, entity, declared.get(entity) ?? [])

  draft.onScalars('allow', guardField)
  draft.onRelations('allow', guardField)
  for (const field of draft.fields) if (field.kind === 'scalar') followColumn(draft, field as Owned<'scalar'>)
  const done = new Set<Navigation>()
  for (const field of draft.fields) if (field.kind === 'navigation') followParts(draft, field, done)
}

function ruleOf(owner: Entity, { args, location }: Annotation<'allow'>): AccessRule {
  const operations = OPERATIONS.filter((operation) => args.first.includes(operation) || args.first.includes('all'))
  return { owner, operations, roles: args.role, signedIn: args.signedIn, where: args.where, location }
}

function inheritRules(draft: ModelDraft, entity: Entity, own: readonly AccessRule[]): void {
  const access = { ...(entity.base ?? entity).access }
  const dropped = new Map<AccessRule, AccessAction[]>()
  for (const operation of OPERATIONS) {
    const rules = own.filter((rule) => rule.operations.includes(operation))
    if (rules.length === 0) continue
    for (const inherited of access[operation])
      if (!rules.some((rule) => repeatsWhere(rule, inherited))) append(dropped, inherited, operation)
    access[operation] = rules
  }
  set(entity, { access })
  for (const [{ owner, location }, operations] of dropped)
    draft.warnings.push({
      location: own.find((rule) => rule.operations.some((operation) => operations.includes(operation)))?.location,
      message: `The rules of ${entity.name} for ${operations.join(', ')} replace those of ${owner.name}, and drop the "where" at ${location.file}:${location.line}.`,
      hint: `Repeat that condition in the rules of ${entity.name} if it should still hold.`,
    })
}

function repeatsWhere(rule: AccessRule, inherited: AccessRule): boolean {
  const text = JSON.stringify(rule.where ?? {})
  return Object.entries(inherited.where ?? {}).every(([key, value]) =>
    text.includes(`"${key}":${JSON.stringify(value)}`),
  )
}

function guardField(field: Owned<'scalar' | 'navigation'>, annotation: Annotation<'allow'>): void {
  const { first, only } = annotation.args
  if (only)
    throw new AnnotationError('"only" is for a rule on a model.', 'Test the type in "where", with _as or _type.')
  if (first.includes('delete'))
    throw new AnnotationError('a field is never deleted.', 'Use "update", or put the rule on the model.')
  set<Field>(field, { access: [...field.access, ruleOf(field.owner, annotation)] })
}

/** A further reading of a column, made by `enum(as:)`, is no way round the rules of the field itself. */
function followColumn(draft: ModelDraft, reading: Owned<'scalar'>): void {
  if (draft.prismaNames.has(reading)) return
  const original = fieldsOf(draft, reading.owner).find(
    (field) => field.kind === 'scalar' && field.column === reading.column,
  )
  if (original?.kind !== 'scalar') return
  const { access, readonly, validation, fallback } = original
  set<ScalarField>(reading, { access, readonly, validation, fallback })
}

/** Nor is a derived navigation a way round the rules of the relations that it is made from. */
function followParts(draft: ModelDraft, field: Navigation, done: Set<Navigation>): void {
  if (done.has(field)) return
  done.add(field)
  for (const part of field.parts) followParts(draft, part, done)
  const guarded = field.parts.filter((part) => part.access.length > 0)
  const [first] = guarded
  if (!first || field.origin === 'relation' || field.origin === 'manyToMany') return

  const text = ({ access }: Navigation): string =>
    JSON.stringify(access.map(({ operations, roles, signedIn, where }) => [operations, roles, signedIn, where]))
  const onJoinRow = field.origin === 'through' ? field.parts[1] : undefined
  const odd = guarded.find(
    (part) => text(part) !== text(first) || (part === onJoinRow && part.access.some((rule) => rule.where)),
  )
  if (!odd) set(field, { access: first.access })
  else
    draft.reject(
      { name: field.origin, location: field.location },
      `${label(field)} cannot keep the field rules of ${label(odd)}.`,
      'Put those rules on a model instead, or give all its relations the same rules.',
    )
}
