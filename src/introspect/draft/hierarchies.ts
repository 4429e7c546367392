// Table-per-type inheritance, inferred only where the rows bear it out.

import { quoted, sameItems, sqlName } from '../../db/catalog.ts'
import type { Queryable } from '../../db/queryable.ts'
import { commentsOf } from '../text/existing.ts'
import {
  ancestors,
  type DraftField,
  type DraftModel,
  type DraftRelation,
  type DraftSchema,
  primaryKey,
  subtypes,
} from './types.ts'

const sharesKey = (relation: DraftRelation): boolean =>
  relation.served &&
  relation.unique &&
  relation.holder !== relation.target &&
  sameItems(relation.fields, primaryKey(relation.holder)) &&
  sameItems(relation.references, primaryKey(relation.target))

/** Every model whose key this one's is taken from, at any distance. */
function keySources(model: DraftModel): Set<DraftModel> {
  const parents = (child: DraftModel): DraftModel[] => child.outgoing.filter(sharesKey).map(({ target }) => target)
  const sources = new Set(parents(model))
  for (const source of sources) for (const parent of parents(source)) sources.add(parent)
  return sources
}

/** The nearest source of its key, provided that they all lie on one line. */
function possibleBase(model: DraftModel): DraftRelation | undefined {
  const sources = keySources(model)
  if (sources.has(model)) return undefined
  return model.outgoing.filter(sharesKey).find(({ target }) => keySources(target).size === sources.size - 1)
}

function adoptDeclaredBase(model: DraftModel): void {
  const name = /@api\.base\(\s*(\w+)/.exec(model.kept ? commentsOf(model.kept) : '')?.[1]
  const relation = model.outgoing.filter(sharesKey).find(({ target }) => target.name === name)
  if (relation && !ancestors(relation.target).includes(model)) model.base = relation
}

export async function inferHierarchies(draft: DraftSchema, db: Queryable): Promise<void> {
  draft.models.forEach(adoptDeclaredBase)
  const candidates = draft.models.flatMap((model) => (model.kept ? model.base : possibleBase(model)) ?? [])
  const bases = [...new Set(candidates.map(({ target }) => target))]
  for (const base of bases.sort((a, b) => keySources(a).size - keySources(b).size)) {
    const children = candidates.filter(({ target }) => target === base)
    const undecided = children.filter(({ holder }) => !holder.kept)
    if (undecided.length === 0) continue
    const doubt = await findDoubt(base, children, db)
    for (const relation of undecided) {
      if (doubt) relation.holder.remarks.push(`Perhaps a subtype of ${base.name}, whose key it shares; but ${doubt}.`)
      else relation.holder.base = relation
    }
    if (!doubt && !base.kept) base.abstract = await ownsNoRow(base, children, db)
  }
}

const exists = async (db: Queryable, query: string): Promise<boolean> =>
  (await db.query(`${query} LIMIT 1`, [])).length > 0

const columnOf = (alias: string, field: DraftField | undefined): string =>
  `${alias}.${quoted(field?.column.name ?? '')}`

async function findDoubt(base: DraftModel, children: DraftRelation[], db: Queryable): Promise<string | undefined> {
  if (children.length < 2 && !base.base) return 'no other table does'
  if (base.kept && !base.base && subtypes(base).length === 0) return `${base.name} was not declared to have subtypes`
  if ([base, ...ancestors(base)].some(({ kept }) => kept && commentsOf(kept).includes('@api.discriminator')))
    return 'its discriminator value is not known'
  if (children.length < 2) return undefined

  const key = primaryKey(base)
  const keys = children.map(({ holder, fields, references }) => {
    const columns = key.map((part, place) => `${columnOf('c', fields[references.indexOf(part)])} AS k${place}`)
    return `SELECT ${columns} FROM ${sqlName(holder.table)} c`
  })
  const all = `SELECT 1 FROM (${keys.join(' UNION ALL ')}) children`
  if (!base.base && !(await exists(db, all))) return 'there are no rows to tell by'
  const overlap = await exists(db, `${all} GROUP BY ${key.map((_, place) => `k${place}`)} HAVING count(*) > 1`)
  return overlap ? `some row is in more than one of ${children.map(({ holder }) => holder.name).join(', ')}` : undefined
}

async function ownsNoRow(base: DraftModel, children: DraftRelation[], db: Queryable): Promise<boolean> {
  const rows = `SELECT 1 FROM ${sqlName(base.table)} b`
  const inNoChild = children.map(({ holder, fields, references }) => {
    const matches = fields.map((field, place) => `${columnOf('c', field)} = ${columnOf('b', references[place])}`)
    return `NOT EXISTS (SELECT 1 FROM ${sqlName(holder.table)} c WHERE ${matches.join(' AND ')})`
  })
  return (await exists(db, rows)) && !(await exists(db, `${rows} WHERE ${inNoChild.join(' AND ')}`))
}
