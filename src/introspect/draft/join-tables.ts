// Recognises join tables by their keys, and gives each end an `@api.through` list.
import { type DraftModel, type DraftRelation, type DraftSchema, subtypes, uniqueKeys } from './types.ts'

export function inferJoinTables({ models }: DraftSchema): void {
  for (const model of models) {
    const [one, other] = joinedRelations(model)
    if (one && other && !model.previous) {
      one.through = { to: other, name: '' }
      other.through = { to: one, name: '' }
    }
  }
}

/** The two relations that the model joins, or none if it is not a join table. */
function joinedRelations(model: DraftModel): DraftRelation[] {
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
    const lastKeyIndex = ({ fields }: DraftRelation): number => Math.max(...fields.map((field) => key.indexOf(field)))
    const named = joined.filter(({ target }) => model.name.includes(target.name))
    return (named.length === 2 ? named : joined).sort((a, b) => lastKeyIndex(a) - lastKeyIndex(b)).slice(0, 2)
  }
  // A join table with a surrogate key may have no other columns but timestamps.
  const payload = model.fields.filter(
    (field) => field.type?.scalar !== 'DateTime' && !ends.some(({ fields }) => fields.includes(field)),
  )
  const onlyKey = payload.length === 1 && uniqueKeys(model).some((key) => key[0] === payload[0])
  return ends.length === 2 && onlyKey && model.incoming.length === 0 ? ends : []
}
