// The model as boxes and lines: plain data, which the Mermaid text and the page both draw.
import type { ApiType, Field, Model, Navigation } from '../model/types.ts'

export interface Outline {
  readonly boxes: readonly Box[]
  readonly lines: readonly Line[]
}

export interface Box {
  readonly name: string
  readonly stereotype?: 'abstract' | 'interface' | 'view' | 'join'
  readonly description?: string
  /** Where its own fields are stored. */
  readonly table?: string
  /** Those that it declares, not those that it inherits. */
  readonly fields: readonly BoxField[]
}

export interface BoxField {
  readonly name: string
  /** In Prisma's notation: `String?`, `Track[]`. */
  readonly type: string
  readonly key: boolean
  readonly description?: string
  /** The box that a navigation leads to. */
  readonly target?: string
}

export interface Line {
  readonly kind: 'extends' | 'implements' | 'relation' | 'join' | 'link'
  readonly from: string
  readonly to: string
  readonly label?: string
  /** The multiplicity at the `from` end and at the `to` end. Lines of inheritance have none. */
  readonly counts?: readonly [string, string]
}

const isShown = (type: ApiType): boolean =>
  (type.kind === 'entity' ? !type.plain : type.kind !== 'union') && !type.hidden

/** A union has no box: what leads to it leads to each of its members. */
const targetsOf = ({ target }: Navigation): ApiType[] =>
  (target.kind === 'union' ? target.members : [target]).filter(isShown)

const ownFields = (type: ApiType): Field[] =>
  [...type.fields.values()].filter((field) => !field.hidden && (type.kind !== 'entity' || field.owner === type))

/** Shows what the API shows: hidden types and fields are left out. */
export function outline(model: Model): Outline {
  const types = [...model.types.values()].filter(isShown)
  const navigations = types
    .filter((type) => type.kind === 'entity')
    .flatMap(ownFields)
    .filter((field): field is Navigation => field.kind === 'navigation' && targetsOf(field).length > 0)
  const joins = new Set(navigations.map((navigation) => navigation.joinType))
  return {
    boxes: types.map((type) => toBox(type, joins.has(type))),
    lines: [...types.flatMap(inheritanceLines), ...navigationLines(navigations)],
  }
}

function stereotypeOf(type: ApiType, isJoin: boolean): Box['stereotype'] {
  if (type.kind !== 'entity') return 'interface'
  if (type.subtypes.length > 0 && !type.subtypes.some((subtype) => subtype.plain)) return 'abstract'
  if (type.table.kind === 'view') return 'view'
  return isJoin ? 'join' : undefined
}

function toBox(type: ApiType, isJoin: boolean): Box {
  const identity: readonly Field[] = type.kind === 'entity' ? type.identity : []
  return {
    name: type.name,
    stereotype: stereotypeOf(type, isJoin),
    description: type.description,
    table: type.kind === 'entity' ? [type.table.schema, type.table.dbName].filter(Boolean).join('.') : undefined,
    fields: ownFields(type).map((field) => ({
      name: field.name,
      type: printType(field),
      key: identity.includes(field),
      description: field.description,
      target: field.kind === 'navigation' && !field.values && isShown(field.target) ? field.target.name : undefined,
    })),
  }
}

function printType(field: Field): string {
  const print = (name: string, list: boolean): string => `${name}${list ? '[]' : field.nullable ? '?' : ''}`
  if (field.kind === 'embedded') return print(field.typeName, false)
  if (field.kind === 'scalar') return print(field.type.enum?.name ?? field.type.scalar, field.type.list)
  return print(
    field.values ? (field.values.type.enum?.name ?? field.values.type.scalar) : field.target.name,
    field.list,
  )
}

function inheritanceLines(type: ApiType): Line[] {
  const supertypes = [...new Set(type.supertypes)].filter(isShown)
  const direct = supertypes.filter((supertype) => !supertypes.some((between) => between.supertypes.includes(supertype)))
  return direct.map((supertype) => ({
    kind: supertype.kind === 'entity' ? 'extends' : 'implements',
    from: type.name,
    to: supertype.name,
  }))
}

/** One line for a navigation and its opposite. It starts at the side that holds the foreign key. */
function navigationLines(navigations: readonly Navigation[]): Line[] {
  const isForward = (navigation: Navigation): number => Number(navigation.routes[0]?.hops[0].forward)
  const drawn = new Set<unknown>()
  const lines: Line[] = []
  for (const navigation of [...navigations].sort((a, b) => isForward(b) - isForward(a))) {
    const { origin, routes } = navigation
    if (!['relation', 'link', 'manyToMany', 'through'].includes(origin)) continue
    const isJoin = origin === 'manyToMany' || origin === 'through'
    const paths = routes.map(({ hops }) =>
      hops
        .flatMap(({ reference }) => reference.columns.map((column) => `${column.table.name}.${column.name}`))
        .sort()
        .concat(origin, hops.map(({ reference }) => reference.target.name).sort())
        .join(),
    )
    if (paths.every((path) => drawn.has(path))) continue
    for (const path of paths) drawn.add(path)
    const required = navigation.required && navigation.target.kind !== 'union'
    for (const target of targetsOf(navigation))
      lines.push({
        kind: isJoin ? 'join' : origin === 'relation' ? 'relation' : 'link',
        from: navigation.owner.name,
        to: target.name,
        label: navigation.name,
        counts: [isJoin ? '*' : sourceCount(navigation), navigation.list ? '*' : required ? '1' : '0..1'],
      })
  }
  return lines
}

function sourceCount({ routes }: Navigation): string {
  const hop = routes[0]?.hops[0]
  if (!hop?.forward) return '1'
  const { columns } = hop.reference
  const isUnique = columns[0]?.table.uniques.some((key) => key.columns.every((column) => columns.includes(column)))
  return isUnique ? '0..1' : '*'
}
