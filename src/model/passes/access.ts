// `allow`, on models and on fields.
import type { Annotation } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { appendTo } from '../collections.ts'
import { type EntityField, isEntityField, type ModelDraft, patch } from '../draft.ts'
import { basesFirst } from '../lineage.ts'
import { fieldLabel, fieldsOf, subtypesNamed } from '../resolve.ts'
import type { AccessAction, AccessRule, Entity, Field, Navigation, ScalarField } from '../types.ts'

const ACTIONS: readonly AccessAction[] = ['read', 'create', 'update', 'delete']

export const hasReadRule = (field: Field): boolean => field.access.some((rule) => rule.actions.includes('read'))

export function readAccessRules(draft: ModelDraft): void {
  const declared = new Map<Entity, AccessRule[]>()
  draft.onModels('allow', (model, annotation) => {
    const { only } = annotation.args
    draft.hasAccessRules = true
    for (const owner of only ? subtypesNamed(draft, model, only) : [model])
      appendTo(declared, owner, ruleOf(owner, annotation))
  })
  for (const entity of basesFirst(draft.entities)) inheritRules(draft, entity, declared.get(entity) ?? [])

  draft.onScalars('allow', addFieldRule)
  draft.onRelations('allow', addFieldRule)
  for (const field of draft.fields) if (isEntityField(field, 'scalar')) copyColumnRules(draft, field)
  const done = new Set<Navigation>()
  for (const field of draft.fields) if (field.kind === 'navigation') copyPartRules(draft, field, done)
}

function ruleOf(owner: Entity, { args, location }: Annotation<'allow'>): AccessRule {
  const actions = ACTIONS.filter((action) => args.first.includes(action) || args.first.includes('all'))
  return { owner, actions, roles: args.role, signedIn: args.signedIn, where: args.where, location }
}

/** For each action, a type's own rules replace its base's. Warns when that drops an inherited `where`. */
function inheritRules(draft: ModelDraft, entity: Entity, own: readonly AccessRule[]): void {
  const access = { ...(entity.base ?? entity).access }
  const dropped = new Map<AccessRule, AccessAction[]>()
  for (const action of ACTIONS) {
    const rules = own.filter((rule) => rule.actions.includes(action))
    if (rules.length === 0) continue
    for (const inherited of access[action])
      if (!rules.some((rule) => repeatsWhere(rule, inherited))) appendTo(dropped, inherited, action)
    access[action] = rules
  }
  patch(entity, { access })
  for (const [{ owner, location }, operations] of dropped)
    draft.warnings.push({
      location: own.find((rule) => rule.actions.some((action) => operations.includes(action)))?.location,
      message: `The rules of ${entity.name} for ${operations.join(', ')} replace those of ${owner.name}, and drop the "where" at ${location.file}:${location.line}.`,
      hint: `Repeat that condition in the rules of ${entity.name} if it should still hold.`,
    })
}

function repeatsWhere(rule: AccessRule, inherited: AccessRule): boolean {
  const signature = JSON.stringify(rule.where ?? {})
  return Object.entries(inherited.where ?? {}).every(([key, value]) =>
    signature.includes(`"${key}":${JSON.stringify(value)}`),
  )
}

function addFieldRule(field: EntityField<'scalar' | 'navigation'>, annotation: Annotation<'allow'>): void {
  const { first, only } = annotation.args
  if (only)
    throw new AnnotationError('"only" is for a rule on a model.', 'Test the type in "where", with _as or _type.')
  if (first.includes('delete'))
    throw new AnnotationError('a field is never deleted.', 'Use "update", or put the rule on the model.')
  patch<Field>(field, { access: [...field.access, ruleOf(field.owner, annotation)] })
}

/** A second field on a column, added by `enum(as:)`, takes the rules of the first, so that it cannot bypass them. */
function copyColumnRules(draft: ModelDraft, alias: EntityField<'scalar'>): void {
  if (draft.prismaNames.has(alias)) return
  const original = fieldsOf(draft, alias.owner).find(
    (field) => field.kind === 'scalar' && field.column === alias.column,
  )
  if (original?.kind !== 'scalar') return
  const { access, readonly, validation, fallback } = original
  patch<ScalarField>(alias, { access, readonly, validation, fallback })
}

/** A derived navigation takes the rules of the relations that it is made from, so that it cannot bypass them. */
function copyPartRules(draft: ModelDraft, field: Navigation, done: Set<Navigation>): void {
  if (done.has(field)) return
  done.add(field)
  for (const part of field.parts) copyPartRules(draft, part, done)
  const guarded = field.parts.filter((part) => part.access.length > 0)
  const [first] = guarded
  if (!first || field.origin === 'relation' || field.origin === 'manyToMany') return

  const signature = ({ access }: Navigation): string =>
    JSON.stringify(access.map(({ actions, roles, signedIn, where }) => [actions, roles, signedIn, where]))
  const onJoinRow = field.origin === 'through' ? field.parts[1] : undefined
  const mismatch = guarded.find(
    (part) => signature(part) !== signature(first) || (part === onJoinRow && part.access.some((rule) => rule.where)),
  )
  if (!mismatch) patch(field, { access: first.access })
  else
    draft.reject(
      { name: field.origin, location: field.location },
      `${fieldLabel(field)} cannot keep the field rules of ${fieldLabel(mismatch)}.`,
      'Put those rules on a model instead, or give all its relations the same rules.',
    )
}
