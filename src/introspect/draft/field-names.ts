// Names every field, so that none meets another of its type, inherited ones included.
import { commentsOf, relationName } from '../text/existing.ts'
import { leadsToParent, leadsToSuperior } from './shortcuts.ts'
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
import { camel, pascal, plural, reserveName, spellable, splitWords } from './words.ts'

const KEY_WORDS = new Set(['id', 'uuid', 'guid', 'key', 'fk', 'code', 'no', 'number', 'ref'])

const columnWords = (field: DraftField): string[] => spellable(splitWords(field.column.name), 'column')

export function nameFields(draft: DraftSchema): void {
  const relations = draft.models.flatMap((model) => model.outgoing)
  for (const relation of relations) adoptNames(draft, relation)

  const taken = new Map<DraftModel, Set<string>>()
  for (const model of [...draft.models].sort((a, b) => ancestors(a).length - ancestors(b).length)) {
    const inherited = model.base ? handedDown(model.base.target, taken) : ['nodeId']
    const names = new Set([...inherited, ...[model, ...descendants(model)].flatMap(namesInUse)])
    taken.set(model, names)
    nameScalars(model, names)
    for (const relation of model.outgoing) relation.name ||= reserveName(names, forwardNames(relation))
    for (const relation of model.incoming) relation.backName ||= reserveName(names, backNames(relation))
    for (const { through, holder } of model.incoming) {
      if (!through) continue
      const many = plural(role(through.to))
      through.name = reserveName(names, [many, [...many, 'via', ...holder.noun]].map(camel))
    }
  }
  for (const relation of relations) if (!relation.kept && needsLabel(relation)) relation.label = labelOf(relation)
  for (const model of draft.models) noteStandIns(draft, model)
}

function noteStandIns({ notes }: DraftSchema, model: DraftModel): void {
  const tell = (stored: string, name: string, kept: unknown): void => {
    if (!kept && splitWords(stored).length === 0)
      notes.push(`${JSON.stringify(stored)} is called ${name}, as GraphQL cannot spell it. Give it a better name.`)
  }
  tell(model.table.name, model.name, model.kept)
  for (const field of model.fields) tell(field.column.name, `${model.name}.${field.name}`, field.kept)
}

/** The relations that tie a hierarchy together are not shown, so they are in no subtype's way. */
function handedDown(base: DraftModel, taken: ReadonlyMap<DraftModel, Set<string>>): string[] {
  const ties = [base.base?.name, ...subtypes(base).map((subtype) => subtype.base?.backName)]
  return [...(taken.get(base) ?? [])].filter((name) => !ties.includes(name))
}

function adoptNames({ existing }: DraftSchema, relation: DraftRelation): void {
  const { kept, holder } = relation
  if (!kept || !holder.kept) return
  relation.name = kept.name
  relation.backName = existing.opposite(holder.kept, kept)?.name ?? ''
  relation.label = relationName(kept)
}

/** The user's fields, and those that annotations add. */
function namesInUse({ kept, outgoing }: DraftModel): string[] {
  const comments = kept ? [kept, ...kept.members].map(commentsOf).join('\n') : ''
  const added = comments.match(/(?<=\b(as|inverse):\s*|@api\.(name|merge|link|oneOf|embed)\(\s*)\w+/g) ?? []
  const isTree = outgoing.some((relation) => relation.tree) || comments.includes('@api.tree')
  return [...(kept?.members ?? []).map(({ name }) => name), ...added, ...(isTree ? ['ancestors', 'descendants'] : [])]
}

function nameScalars(model: DraftModel, taken: Set<string>): void {
  const own = new Set(model.fields.map((field) => field.name))
  const { base } = model
  // A subtype's key is its base's, so it takes the same name.
  base?.fields.forEach((field, place) => {
    const name = base.references[place]?.name
    if (name && !own.has(name)) field.name ||= name
  })
  for (const field of model.fields.filter(({ name }) => !name)) {
    const parts = columnWords(field)
    // `reportsTo` is better spent on the relation.
    const relation = model.outgoing.find(({ fields }) => fields.length === 1 && fields[0] === field)
    if (relation?.served && camel(role(relation)) === camel(parts) && !primaryKey(model).includes(field)) {
      const suffix = columnWords(relation.references[0] as DraftField).at(-1) ?? 'id'
      parts.push(suffix === parts.at(-1) ? 'id' : suffix)
    }
    const sameTable = model.fields.some(({ name }) => name === camel(parts))
    field.name = reserveName(taken, sameTable ? [camel(parts)] : [parts, [...model.noun, ...parts]].map(camel))
  }
}

/** What the target is to the holder: `SupportRepId` gives `support rep`. */
function role({ fields, holder, target }: DraftRelation): readonly string[] {
  const targetName = target.noun
  // In a key of several columns, those that other relations share say nothing about this one.
  const telling = fields.filter(
    (field) => fields.length === 1 || holder.outgoing.filter((other) => other.fields.includes(field)).length === 1,
  )
  const [field, second] = telling
  if (!field || second) return targetName
  const parts = columnWords(field)
  const stem = KEY_WORDS.has(parts.at(-1) ?? '')
    ? parts.slice(0, -1)
    : parts.slice(Number(/^(id|fk)$/.test(parts[0] ?? '')))
  const namesNoRole = [target, ...ancestors(target)].some(({ noun }) => noun.join('') === stem.join(''))
  const isOwnKey = primaryKey(holder).length === 1 && primaryKey(holder)[0] === field
  const runTogether = parts.join('') === `${targetName.join('')}id`
  if (!/^[a-z]{2}/.test(stem.join('')) || namesNoRole || isOwnKey || runTogether) return targetName
  return stem
}

function forwardNames(relation: DraftRelation): string[] {
  const [own, holder, target] = [role(relation), relation.holder.noun, relation.target.noun]
  const qualified = camel(own) === camel(target) ? [] : [[...own, ...target]]
  return [own, ...qualified, [...holder, ...own]].map(camel)
}

function backNames(relation: DraftRelation): string[] {
  const { holder, target, unique } = relation
  const own = role(relation)
  const noun = unique ? holder.noun : plural(holder.noun)
  const byRole = own.length > 1 && own.at(-1) === 'by' ? [...own.slice(0, -1), ...noun] : [...noun, 'by', ...own]
  if (holder === target && !unique) {
    if (leadsToSuperior(relation)) return ['reports', camel(byRole)]
    if (leadsToParent(relation)) return ['children', camel(byRole)]
  }
  const family = [target, ...ancestors(target)]
  const rivals = holder.outgoing.filter((other) => other !== relation && family.includes(other.target))
  const isPlain = holder !== target && (rivals.length === 0 || pascal(own) === pascal(target.noun))
  return (isPlain ? [noun, byRole] : [byRole]).map(camel)
}

function needsLabel({ holder, target }: DraftRelation): boolean {
  const declared = (holder.kept?.members ?? []).some((member) => member.type.replace(/\W/g, '') === target.name)
  const between = [...holder.outgoing, ...holder.incoming].filter((other) =>
    [other.holder, other.target].includes(target),
  )
  return holder === target || declared || between.length > 1
}

const labelOf = ({ holder, name }: DraftRelation): string => holder.name + pascal([name])
