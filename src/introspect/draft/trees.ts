// Recognises the self relation that leads to a row's parent, for `@api.tree`.
import { commentsOf } from '../text/existing.ts'
import { ancestors, type DraftModel, type DraftRelation, type DraftSchema } from './types.ts'
import { splitWords } from './words.ts'

export function inferTrees({ models }: DraftSchema): void {
  for (const model of [...models].sort((a, b) => ancestors(a).length - ancestors(b).length)) inferTree(model)
}

const columnPhrase = ({ fields }: DraftRelation): string =>
  fields.flatMap((field) => splitWords(field.column.name)).join(' ')

export const leadsToSuperior = (relation: DraftRelation): boolean =>
  /\b(reports to|manager|mgr|supervisor|boss)\b/.test(columnPhrase(relation))

export const leadsToParent = (relation: DraftRelation): boolean => /\bparent\b/.test(columnPhrase(relation))

function inferTree(model: DraftModel): void {
  const selfRelations = model.outgoing.filter(
    ({ served, unique, target, fields }) =>
      served && !unique && target === model && fields.some((field) => field.column.nullable),
  )
  // A type has one pair of `ancestors` and `descendants`.
  const hasTree = [model, ...ancestors(model)].some(
    ({ outgoing, fields, previous }) =>
      outgoing.some((relation) => relation.tree) ||
      fields.some((field) => /^(ancestors|descendants)$/i.test(field.column.name)) ||
      previous?.members.some((member) => commentsOf(member).includes('@api.tree')),
  )
  if (hasTree || selfRelations.length === 0) return
  const namedLikeParent = selfRelations.filter((relation) => leadsToParent(relation) || leadsToSuperior(relation))
  const notAuditing = selfRelations.filter(
    (relation) => !/\b(created|updated|modified|deleted) by\b/.test(columnPhrase(relation)),
  )
  const [tree, another] = namedLikeParent.length > 0 ? namedLikeParent : notAuditing
  if (tree && !another) tree.tree = !tree.previous
  else model.remarks.push('Perhaps a tree, but it is not clear which relation to itself leads to the parent.')
}
