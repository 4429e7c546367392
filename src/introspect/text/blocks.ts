// A finished draft as Prisma blocks.

import type { DbObject } from '../../db/catalog.ts'
import { ANNOTATION_START, findMalformedAnnotations } from '../../model/annotations/malformed.ts'
import { nativeAttribute } from '../../model/value-types.ts'
import type { DraftEnum, DraftField, DraftModel, DraftRelation, DraftSchema } from '../draft/types.ts'
import { blockKeys, fieldKeys, relationAttribute } from './constraints.ts'
import { defaultArgument } from './defaults.ts'
import { blockAttribute, type DocumentBlock, type DocumentMember } from './document.ts'
import { literal } from './syntax.ts'

/** A comment from the database becomes a description. Anything in it that looks like an annotation is altered. */
function description(comment: string | undefined): string[] {
  if (!comment?.trim()) return []
  const lines = comment.trim().split(/\r\n|[\n\r\u0085\u2028\u2029]/)
  const text = lines.map((line) => line.replace(/[\p{Cc}\ufeff]/gu, ' ')).join('\n')
  const isHarmless = text.search(ANNOTATION_START) < 0 && findMalformedAnnotations(text).length === 0
  const prose = isHarmless ? text : text.replace(/[@＠]/g, '(at)').replace(/(api)\./giu, '$1 ')
  return prose.split('\n').map((line) => `/// ${line}`.trimEnd())
}

const annotation = (text: string): string => `/// @api.${text}`

const mapAttribute = (attribute: string, name: string, stored: string): string[] =>
  name === stored ? [] : [`${attribute}(${literal(stored)})`]

const mappingAttributes = (draft: DraftSchema, name: string, object: DbObject): string[] => [
  ...mapAttribute('@@map', name, object.name),
  ...(draft.schemas && object.schema ? [`@@schema(${literal(object.schema)})`] : []),
]

function scalarMember(draft: DraftSchema, model: DraftModel, field: DraftField): DocumentMember {
  const { column, type } = field
  const isTable = model.table.kind !== 'view'
  const defaultValue = isTable ? defaultArgument(draft.backend, field) : undefined
  const name = field.enum?.name ?? type?.scalar ?? `Unsupported(${literal(column.type)})`
  return {
    linesAbove: [
      ...description(column.comment),
      ...(column.generated && type && isTable ? [annotation('readonly')] : []),
    ],
    name: field.name,
    type: `${name}${column.list ? '[]' : column.nullable ? '?' : ''}`,
    attributes: [
      ...fieldKeys(draft, model, field),
      ...(defaultValue ? [`@default(${defaultValue})`] : []),
      ...mapAttribute('@map', field.name, column.name),
      ...(type ? nativeAttribute(type) : []),
    ],
  }
}

const ignoreAttribute = (relation: DraftRelation, side: DraftModel): string[] =>
  !relation.served && !side.ignored ? ['@ignore'] : []

function forwardMember(draft: DraftSchema, relation: DraftRelation): DocumentMember {
  return {
    linesAbove: relation.tree ? [annotation('tree')] : [],
    name: relation.name,
    type: `${relation.target.name}${relation.fields.some((field) => field.column.nullable) ? '?' : ''}`,
    attributes: [relationAttribute(draft, relation), ...ignoreAttribute(relation, relation.dependent)],
  }
}

function backMember(relation: DraftRelation): DocumentMember {
  const { through, label } = relation
  return {
    linesAbove: through ? [annotation(`through(${through.to.name}, as: ${through.name})`)] : [],
    name: relation.backName,
    type: `${relation.dependent.name}${relation.unique ? '?' : '[]'}`,
    attributes: [
      ...(label === undefined ? [] : [`@relation(${literal(label)})`]),
      ...ignoreAttribute(relation, relation.target),
    ],
  }
}

function modelBlock(draft: DraftSchema, model: DraftModel): DocumentBlock {
  const attributes = [
    ...blockKeys(draft, model),
    ...mappingAttributes(draft, model.name, model.table),
    ...(model.ignored ? ['@@ignore'] : []),
  ]
  return {
    linesAbove: [
      ...model.remarks.map((remark) => `// ${remark}`),
      ...description(model.table.comment),
      ...(model.base ? [annotation(`base(${model.base.target.name})`)] : []),
      ...(model.abstract ? [annotation('abstract')] : []),
    ],
    keyword: model.table.kind === 'view' ? 'view' : 'model',
    name: model.name,
    members: [
      ...model.fields.map((field) => scalarMember(draft, model, field)),
      ...model.outgoing.map((relation) => forwardMember(draft, relation)),
      ...model.incoming.map(backMember),
      ...attributes.map(blockAttribute),
    ],
  }
}

function enumBlock(draft: DraftSchema, { name, source, values }: DraftEnum): DocumentBlock {
  const members = [...values].map(
    ([stored, value]): DocumentMember => ({
      linesAbove: [],
      name: value,
      type: '',
      attributes: mapAttribute('@map', value, stored),
    }),
  )
  return {
    linesAbove: description(source.comment),
    keyword: 'enum',
    name,
    members: [...members, ...mappingAttributes(draft, name, source).map(blockAttribute)],
  }
}

export const toBlocks = (draft: DraftSchema): DocumentBlock[] => [
  ...draft.models.map((model) => modelBlock(draft, model)),
  ...draft.enums.map((type) => enumBlock(draft, type)),
]
