// Join tables and trees, told by their keys.
import { commentsOf } from '../text/existing.ts'
import { ancestors, type DraftModel, type DraftRelation, type DraftSchema, subtypes, uniqueKeys } from './types.ts'
import { splitWords } from './words.ts'

export function inferShortcuts({ models }: DraftSchema): void {
  for (const model of models) {
    const [one, other] = joinedBy(model)
    if (one && other && !model.kept) {
      one.through = { to: other, name: '' }
      other.through = { to: one, name: '' }
    }
  }
  for (const model of [...models].sort((a, b) => ancestors(a).length - ancestors(b).length)) inferTree(model)
}

/** The two relations that a join table joins. */
function joinedBy(model: DraftModel): DraftRelation[] {
  if (model.base || subtypes(model).length > 0) return []
  const ends = model.outgoing.filter(
    ({ served, unique, target, fields }) =>
      served && !unique && target !== model && fields.every((field) => !field.column.nullable),
  )
  for (const key of uniqueKeys(model)) {
    const inKey = ends.filter(({ fields }) => fields.every((field) => key.includes(field)))
    // A relation whose columns another one includes, such as a tenant's, is no end of the join.
    const joined = inKey.filter((end) =>
      inKey.every((other) => other === end || end.fields.some((field) => !other.fields.includes(field))),
    )
    if (joined.length < 2 || !key.every((field) => joined.some(({ fields }) => fields.includes(field)))) continue
    const place = ({ fields }: DraftRelation): number => Math.max(...fields.map((field) => key.indexOf(field)))
    const named = joined.filter(({ target }) => model.name.includes(target.name))
    return (named.length === 2 ? named : joined).sort((a, b) => place(a) - place(b)).slice(0, 2)
  }
  // With a key of its own, it must hold nothing else but times.
  const payload = model.fields.filter(
    (field) => field.type?.scalar !== 'DateTime' && !ends.some(({ fields }) => fields.includes(field)),
  )
  const onlyKey = payload.length === 1 && uniqueKeys(model).some((key) => key[0] === payload[0])
  return ends.length === 2 && onlyKey && model.incoming.length === 0 ? ends : []
}

const spoken = ({ fields }: DraftRelation): string => fields.flatMap((field) => splitWords(field.column.name)).join(' ')

export const leadsToSuperior = (relation: DraftRelation): boolean =>
  /\b(reports to|manager|mgr|supervisor|boss)\b/.test(spoken(relation))

export const leadsToParent = (relation: DraftRelation): boolean => /\bparent\b/.test(spoken(relation))

function inferTree(model: DraftModel): void {
  const loops = model.outgoing.filter(
    ({ served, unique, target, fields }) =>
      served && !unique && target === model && fields.some((field) => field.column.nullable),
  )
  // A type has one pair of `ancestors` and `descendants`.
  const hasTree = [model, ...ancestors(model)].some(
    ({ outgoing, fields, kept }) =>
      outgoing.some((relation) => relation.tree) ||
      fields.some((field) => /^(ancestors|descendants)$/i.test(field.column.name)) ||
      kept?.members.some((member) => commentsOf(member).includes('@api.tree')),
  )
  if (hasTree || loops.length === 0) return
  const evident = loops.filter((relation) => leadsToParent(relation) || leadsToSuperior(relation))
  const structural = loops.filter((relation) => !/\b(created|updated|modified|deleted) by\b/.test(spoken(relation)))
  const [tree, rival] = evident.length > 0 ? evident : structural
  if (tree && !rival) tree.tree = !tree.kept
  else model.remarks.push('Perhaps a tree, but it is not clear which relation to itself leads to the parent.')
}
