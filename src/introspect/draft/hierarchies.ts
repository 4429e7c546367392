// Table-per-type inheritance, inferred only where the stored rows confirm it.

import { quoteName } from '../../db/catalog.ts'
import type { Queryable } from '../../db/queryable.ts'
import { sameItems } from '../../model/collections.ts'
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
  relation.dependent !== relation.target &&
  sameItems(relation.fields, primaryKey(relation.dependent)) &&
  sameItems(relation.references, primaryKey(relation.target))

/** Every model whose key this one's is taken from, at any distance. */
function keySources(model: DraftModel): Set<DraftModel> {
  const parents = (child: DraftModel): DraftModel[] => child.outgoing.filter(sharesKey).map(({ target }) => target)
  const sources = new Set(parents(model))
  for (const source of sources) for (const parent of parents(source)) sources.add(parent)
  return sources
}

/** The nearest source of its key, provided that all the sources form a single chain. */
function possibleBase(model: DraftModel): DraftRelation | undefined {
  const sources = keySources(model)
  if (sources.has(model)) return undefined
  return model.outgoing.filter(sharesKey).find(({ target }) => keySources(target).size === sources.size - 1)
}

function adoptDeclaredBase(model: DraftModel): void {
  const name = /@api\.base\(\s*(\w+)/.exec(model.previous ? commentsOf(model.previous) : '')?.[1]
  const relation = model.outgoing.filter(sharesKey).find(({ target }) => target.name === name)
  if (relation && !ancestors(relation.target).includes(model)) model.base = relation
}

export async function inferHierarchies(draft: DraftSchema, db: Queryable): Promise<void> {
  draft.models.forEach(adoptDeclaredBase)
  const candidates = draft.models.flatMap((model) => (model.previous ? model.base : possibleBase(model)) ?? [])
  const bases = [...new Set(candidates.map(({ target }) => target))]
  for (const base of bases.sort((a, b) => keySources(a).size - keySources(b).size)) {
    const children = candidates.filter(({ target }) => target === base)
    const undecided = children.filter(({ dependent }) => !dependent.previous)
    if (undecided.length === 0) continue
    const objection = await findObjection(base, children, db)
    for (const relation of undecided) {
      if (objection)
        relation.dependent.remarks.push(`Perhaps a subtype of ${base.name}, whose key it shares; but ${objection}.`)
      else relation.dependent.base = relation
    }
    if (!objection && !base.previous) base.abstract = await looksAbstract(base, children, db)
  }
}

const exists = async (db: Queryable, query: string): Promise<boolean> =>
  (await db.query(`${query} LIMIT 1`, [])).length > 0

const columnOf = (db: Queryable, alias: string, field: DraftField | undefined): string =>
  `${alias}.${quoteName(db, field?.column.name ?? '')}`

const tableOf = (db: Queryable, { table: { schema, name } }: DraftModel): string =>
  (schema ? [schema, name] : [name]).map((part) => quoteName(db, part)).join('.')

/** Why the children may not be subtypes of `base`; undefined when nothing speaks against it. */
async function findObjection(base: DraftModel, children: DraftRelation[], db: Queryable): Promise<string | undefined> {
  if (children.length < 2 && !base.base) return 'no other table does'
  if (base.previous && !base.base && subtypes(base).length === 0)
    return `${base.name} was not declared to have subtypes`
  if (
    [base, ...ancestors(base)].some(({ previous }) => previous && commentsOf(previous).includes('@api.discriminator'))
  )
    return 'its discriminator value is not known'
  if (children.length < 2) return undefined

  const key = primaryKey(base)
  const keys = children.map(({ dependent, fields, references }) => {
    const columns = key.map((part, index) => `${columnOf(db, 'c', fields[references.indexOf(part)])} AS k${index}`)
    return `SELECT ${columns} FROM ${tableOf(db, dependent)} c`
  })
  const all = `SELECT 1 FROM (${keys.join(' UNION ALL ')}) children`
  if (!base.base && !(await exists(db, all))) return 'there are no rows to tell by'
  const overlap = await exists(db, `${all} GROUP BY ${key.map((_, index) => `k${index}`)} HAVING count(*) > 1`)
  return overlap
    ? `some row is in more than one of ${children.map(({ dependent }) => dependent.name).join(', ')}`
    : undefined
}

/** Whether `base` has rows, and each of them is also in a child's table. */
async function looksAbstract(base: DraftModel, children: DraftRelation[], db: Queryable): Promise<boolean> {
  const rows = `SELECT 1 FROM ${tableOf(db, base)} b`
  const inNoChild = children.map(({ dependent, fields, references }) => {
    const matches = fields.map(
      (field, index) => `${columnOf(db, 'c', field)} = ${columnOf(db, 'b', references[index])}`,
    )
    return `NOT EXISTS (SELECT 1 FROM ${tableOf(db, dependent)} c WHERE ${matches.join(' AND ')})`
  })
  return (await exists(db, rows)) && !(await exists(db, `${rows} WHERE ${inNoChild.join(' AND ')}`))
}
