// Names every field, so that no two fields of a type share a name, inherited ones included.
import { commentsOf, relationName } from '../text/existing.ts'
import { leadsToParent, leadsToSuperior } from './trees.ts'
import {
  ancestors,
  type DraftField,
  type DraftModel,
  type DraftRelation,
  type DraftSchema,
  descendants,
  primaryKey,
  subtypes,
} from './types.ts'
import { camel, pascal, plural, reserveName, splitWords, startingWithLetter } from './words.ts'

const KEY_SUFFIXES = new Set(['id', 'uuid', 'guid', 'key', 'fk', 'code', 'no', 'number', 'ref'])

const columnWords = (field: DraftField): string[] => startingWithLetter(splitWords(field.column.name), 'column')

export function nameFields(draft: DraftSchema): void {
  const relations = draft.models.flatMap((model) => model.outgoing)
  for (const relation of relations) adoptNames(draft, relation)

  const taken = new Map<DraftModel, Set<string>>()
  for (const model of [...draft.models].sort((a, b) => ancestors(a).length - ancestors(b).length)) {
    const inherited = model.base ? inheritedNames(model.base.target, taken) : ['nodeId']
    const names = new Set([...inherited, ...[model, ...descendants(model)].flatMap(namesInUse)])
    taken.set(model, names)
    nameScalars(model, names)
    for (const relation of model.outgoing) relation.name ||= reserveName(names, forwardNames(relation))
    for (const relation of model.incoming) relation.backName ||= reserveName(names, backNames(relation))
    for (const { through, dependent } of model.incoming) {
      if (!through) continue
      const many = plural(role(through.to))
      through.name = reserveName(names, [many, [...many, 'via', ...dependent.noun]].map(camel))
    }
  }
  for (const relation of relations) if (!relation.previous && needsLabel(relation)) relation.label = labelOf(relation)
  for (const model of draft.models) notePlaceholderNames(draft, model)
}

/** Reports the names that had to be made up, because the database's name has no letter or digit that GraphQL allows. */
function notePlaceholderNames({ notes }: DraftSchema, model: DraftModel): void {
  const note = (stored: string, name: string, previous: unknown): void => {
    if (!previous && splitWords(stored).length === 0)
      notes.push(`${JSON.stringify(stored)} is called ${name}, as GraphQL cannot spell it. Give it a better name.`)
  }
  note(model.table.name, model.name, model.previous)
  for (const field of model.fields) note(field.column.name, `${model.name}.${field.name}`, field.previous)
}

/** The API does not show the relations between a base and its subtypes, so a subtype may reuse their names. */
function inheritedNames(base: DraftModel, taken: ReadonlyMap<DraftModel, Set<string>>): string[] {
  const inheritanceRelations = [base.base?.name, ...subtypes(base).map((subtype) => subtype.base?.backName)]
  return [...(taken.get(base) ?? [])].filter((name) => !inheritanceRelations.includes(name))
}

function adoptNames({ existing }: DraftSchema, relation: DraftRelation): void {
  const { previous, dependent } = relation
  if (!previous || !dependent.previous) return
  relation.name = previous.name
  relation.backName = existing.opposite(dependent.previous, previous)?.name ?? ''
  relation.label = relationName(previous)
}

/** The user's fields, and those that annotations add. */
function namesInUse({ previous, outgoing }: DraftModel): string[] {
  const comments = previous ? [previous, ...previous.members].map(commentsOf).join('\n') : ''
  const added = comments.match(/(?<=\b(as|inverse):\s*|@api\.(name|merge|link|oneOf|embed)\(\s*)\w+/g) ?? []
  const isTree = outgoing.some((relation) => relation.tree) || comments.includes('@api.tree')
  return [
    ...(previous?.members ?? []).map(({ name }) => name),
    ...added,
    ...(isTree ? ['ancestors', 'descendants'] : []),
  ]
}

function nameScalars(model: DraftModel, taken: Set<string>): void {
  const own = new Set(model.fields.map((field) => field.name))
  const { base } = model
  // A subtype's key is its base's, so it takes the same name.
  base?.fields.forEach((field, index) => {
    const name = base.references[index]?.name
    if (name && !own.has(name)) field.name ||= name
  })
  for (const field of model.fields.filter(({ name }) => !name)) {
    const parts = columnWords(field)
    // A name such as `reportsTo` suits the relation better, so the column gets a suffix.
    const relation = model.outgoing.find(({ fields }) => fields.length === 1 && fields[0] === field)
    if (relation?.served && camel(role(relation)) === camel(parts) && !primaryKey(model).includes(field)) {
      const suffix = relation.references.flatMap(columnWords).at(-1) ?? 'id'
      parts.push(suffix === parts.at(-1) ? 'id' : suffix)
    }
    const sameTable = model.fields.some(({ name }) => name === camel(parts))
    field.name = reserveName(taken, sameTable ? [camel(parts)] : [parts, [...model.noun, ...parts]].map(camel))
  }
}

/** What the target is to the dependent: `SupportRepId` gives `support rep`. */
function role({ fields, dependent, target }: DraftRelation): readonly string[] {
  const targetName = target.noun
  // In a key of several columns, those that other relations share say nothing about this one.
  const distinctive = fields.filter(
    (field) => fields.length === 1 || dependent.outgoing.filter((other) => other.fields.includes(field)).length === 1,
  )
  const [field, second] = distinctive
  if (!field || second) return targetName
  const parts = columnWords(field)
  const stem = KEY_SUFFIXES.has(parts.at(-1) ?? '')
    ? parts.slice(0, -1)
    : parts.slice(Number(/^(id|fk)$/.test(parts[0] ?? '')))
  const namesNoRole = [target, ...ancestors(target)].some(({ noun }) => noun.join('') === stem.join(''))
  const isOwnKey = primaryKey(dependent).length === 1 && primaryKey(dependent)[0] === field
  const runTogether = parts.join('') === `${targetName.join('')}id`
  if (!/^[a-z]{2}/.test(stem.join('')) || namesNoRole || isOwnKey || runTogether) return targetName
  return stem
}

function forwardNames(relation: DraftRelation): string[] {
  const [own, dependent, target] = [role(relation), relation.dependent.noun, relation.target.noun]
  const qualified = camel(own) === camel(target) ? [] : [[...own, ...target]]
  return [own, ...qualified, [...dependent, ...own]].map(camel)
}

function backNames(relation: DraftRelation): string[] {
  const { dependent, target, unique } = relation
  const own = role(relation)
  const noun = unique ? dependent.noun : plural(dependent.noun)
  const byRole = own.length > 1 && own.at(-1) === 'by' ? [...own.slice(0, -1), ...noun] : [...noun, 'by', ...own]
  if (dependent === target && !unique) {
    if (leadsToSuperior(relation)) return ['reports', camel(byRole)]
    if (leadsToParent(relation)) return ['children', camel(byRole)]
  }
  const family = [target, ...ancestors(target)]
  const otherRelations = dependent.outgoing.filter((other) => other !== relation && family.includes(other.target))
  const isPlain = dependent !== target && (otherRelations.length === 0 || pascal(own) === pascal(target.noun))
  return (isPlain ? [noun, byRole] : [byRole]).map(camel)
}

function needsLabel({ dependent, target }: DraftRelation): boolean {
  const declared = (dependent.previous?.members ?? []).some((member) => member.type.replace(/\W/g, '') === target.name)
  const between = [...dependent.outgoing, ...dependent.incoming].filter((other) =>
    [other.dependent, other.target].includes(target),
  )
  return dependent === target || declared || between.length > 1
}

const labelOf = ({ dependent, name }: DraftRelation): string => dependent.name + pascal([name])
