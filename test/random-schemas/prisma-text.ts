import { datasource } from '../support/index.ts'
import { type Blueprint, type Field, isA, type Navigation, type Type, tableOf } from './blueprint.ts'

/** The fields that are columns of that table. A subtype's table also repeats the key. */
export const columnsOf = ({ fields }: Blueprint, table: Type): Field[] =>
  fields.filter(({ owner }) => (owner.storage === 'interface' ? isA(table, owner) : tableOf(owner) === table))

const comments = (annotations: string[], indent = '') => annotations.map((text) => `${indent}/// @api.${text}`)

function member({ owner, annotations }: Field | Navigation, required: boolean, text: string) {
  const only = owner.storage === 'variant' ? [`only(${owner.name}${required ? ', required: true' : ''})`] : []
  return [...comments([...only, ...annotations], '  '), `  ${text}`]
}

const mark = (owner: Type, required: boolean) => (required && owner.storage !== 'variant' ? '' : '?')

function column(field: Field) {
  const attributes = [
    field.role === 'id' && '@id',
    field.unique && '@unique',
    field.default !== undefined && `@default(${field.default})`,
  ]
  const type = field.scalar + mark(field.owner, field.required)
  return member(field, field.required, [field.stored, type, ...attributes.filter(Boolean)].join(' '))
}

function relationFields(blueprint: Blueprint, table: Type) {
  const keyed = blueprint.relations.filter(({ kind }) => kind === 'foreign key')
  const forward = keyed
    .filter(({ from }) => tableOf(from) === table)
    .flatMap(({ forward, from, key, references, onDelete, onUpdate }) => {
      const relation = `@relation("${forward.name}", fields: [${key.stored}], references: [id], onDelete: ${onDelete}, onUpdate: ${onUpdate})`
      return member(
        forward,
        key.required,
        `${forward.name} ${references.stored}${mark(from, key.required)} ${relation}`,
      )
    })
  const inverse = keyed
    .filter(({ references }) => references === table)
    .flatMap(({ forward, from, inverses: [side] }) =>
      member(side, false, `${side.name} ${tableOf(from).stored}${side.many ? '[]' : '?'} @relation("${forward.name}")`),
    )
  const implicit = blueprint.joinTables.flatMap(({ name, sides }) =>
    sides
      .filter(({ owner }) => tableOf(owner) === table)
      .flatMap((side) => member(side, false, `${side.name} ${tableOf(side.of).stored}[] @relation("${name}")`)),
  )
  return [...forward, ...inverse, ...implicit]
}

function baseFields(blueprint: Blueprint, table: Type) {
  const baseOf = ({ parent }: Type) => parent && tableOf(parent)
  const below = blueprint.types
    .filter((type) => type.storage === 'table' && baseOf(type) === table)
    .map(({ name, stored }) => `  part${name} ${stored}? @relation("base${name}")`)
  const base = baseOf(table)
  if (!base) return below
  return [
    `  id ${blueprint.fieldOf(table, 'id').scalar} @id`,
    `  base${table.name} ${base.stored} @relation("base${table.name}", fields: [id], references: [id], onDelete: Cascade)`,
    ...below,
  ]
}

export function prismaText(blueprint: Blueprint, dialect: string) {
  const models = blueprint.types
    .filter(({ storage }) => storage === 'table')
    .map((table) =>
      [
        ...comments(table.annotations),
        `model ${table.stored} {`,
        ...baseFields(blueprint, table),
        ...columnsOf(blueprint, table).flatMap(column),
        ...relationFields(blueprint, table),
        ...table.attributes.map((attribute) => `  ${attribute()}`),
        '}',
      ].join('\n'),
    )
  return [datasource(dialect), ...models, ...blueprint.extraModels].join('\n')
}
