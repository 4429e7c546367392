// A finished draft as Prisma blocks.

import type { DbObject } from '../../db/catalog.ts'
import { findSlips, MARK } from '../../model/annotations/slips.ts'
import { nativeAttribute, type Provider } from '../column-types.ts'
import type { DraftEnum, DraftField, DraftModel, DraftRelation, DraftSchema } from '../draft/types.ts'
import { blockKeys, fieldKeys, relationAttribute } from './constraints.ts'
import { defaultOf } from './defaults.ts'
import { type Block, blockAttribute, literal, type Member } from './syntax.ts'

/** A comment from the database is only ever a description: no line of it can read as an annotation. */
function description(comment: string | undefined): string[] {
  if (!comment?.trim()) return []
  const lines = comment.trim().split(/\r\n|[\n\r\u0085\u2028\u2029]/)
  const text = lines.map((line) => line.replace(/[\p{Cc}\ufeff]/gu, ' ')).join('\n')
  const isHarmless = text.search(MARK) < 0 && findSlips(text).length === 0
  const prose = isHarmless ? text : text.replace(/[@＠]/g, '(at)').replace(/(api)\./giu, '$1 ')
  return prose.split('\n').map((line) => `/// ${line}`.trimEnd())
}

const annotation = (text: string): string => `/// @api.${text}`

const mapped = (attribute: string, name: string, stored: string): string[] =>
  name === stored ? [] : [`${attribute}(${literal(stored)})`]

const placement = (draft: DraftSchema, name: string, object: DbObject): string[] => [
  ...mapped('@@map', name, object.name),
  ...(draft.schemas && object.schema ? [`@@schema(${literal(object.schema)})`] : []),
]

function scalarMember(provider: Provider, model: DraftModel, field: DraftField): Member {
  const { column, type } = field
  const stored = model.table.kind !== 'view'
  const fallback = stored ? defaultOf(provider, field) : undefined
  const name = field.enum?.name ?? type?.scalar ?? `Unsupported(${literal(column.type)})`
  return {
    lead: [...description(column.comment), ...(column.generated && type && stored ? [annotation('readonly')] : [])],
    name: field.name,
    type: `${name}${column.list ? '[]' : column.nullable ? '?' : ''}`,
    attributes: [
      ...fieldKeys(provider, model, field),
      ...(fallback ? [`@default(${fallback})`] : []),
      ...mapped('@map', field.name, column.name),
      ...(type ? nativeAttribute(type) : []),
    ],
  }
}

const ignore = (relation: DraftRelation, side: DraftModel): string[] =>
  !relation.served && !side.ignored ? ['@ignore'] : []

function forwardMember(provider: Provider, relation: DraftRelation): Member {
  return {
    lead: relation.tree ? [annotation('tree')] : [],
    name: relation.name,
    type: `${relation.target.name}${relation.fields.some((field) => field.column.nullable) ? '?' : ''}`,
    attributes: [relationAttribute(provider, relation), ...ignore(relation, relation.holder)],
  }
}

function backMember(relation: DraftRelation): Member {
  const { through, label } = relation
  return {
    lead: through ? [annotation(`through(${through.to.name}, as: ${through.name})`)] : [],
    name: relation.backName,
    type: `${relation.holder.name}${relation.unique ? '?' : '[]'}`,
    attributes: [
      ...(label === undefined ? [] : [`@relation(${literal(label)})`]),
      ...ignore(relation, relation.target),
    ],
  }
}

function modelBlock(draft: DraftSchema, model: DraftModel): Block {
  const { provider } = draft
  const attributes = [
    ...blockKeys(provider, model),
    ...placement(draft, model.name, model.table),
    ...(model.ignored ? ['@@ignore'] : []),
  ]
  return {
    lead: [
      ...model.remarks.map((remark) => `// ${remark}`),
      ...description(model.table.comment),
      ...(model.base ? [annotation(`base(${model.base.target.name})`)] : []),
      ...(model.abstract ? [annotation('abstract')] : []),
    ],
    keyword: model.table.kind === 'view' ? 'view' : 'model',
    name: model.name,
    members: [
      ...model.fields.map((field) => scalarMember(provider, model, field)),
      ...model.outgoing.map((relation) => forwardMember(provider, relation)),
      ...model.incoming.map(backMember),
      ...attributes.map(blockAttribute),
    ],
  }
}

function enumBlock(draft: DraftSchema, { name, source, values }: DraftEnum): Block {
  const members = [...values].map(
    ([stored, value]): Member => ({ lead: [], name: value, type: '', attributes: mapped('@map', value, stored) }),
  )
  return {
    lead: description(source.comment),
    keyword: 'enum',
    name,
    members: [...members, ...placement(draft, name, source).map(blockAttribute)],
  }
}

export const toBlocks = (draft: DraftSchema): Block[] => [
  ...draft.models.map((model) => modelBlock(draft, model)),
  ...draft.enums.map((type) => enumBlock(draft, type)),
]
