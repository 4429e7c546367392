// Random inputs. The API's own input types say what may be given, and the stored rows supply the keys.
import { type GraphQLInputObjectType, type GraphQLInputType, getNamedType, isNonNullType } from 'graphql'
import type { Chance } from '../fixtures/random/values.ts'
import type { Data } from '../support/index.ts'
import { type Blueprint, type Claims, isA, type Navigation, objectName, type Relation, type Type } from './blueprint.ts'
import { pickIfAny } from './relations.ts'
import { live, type Row, type State } from './stored.ts'

/** The input for one row, while it is being drawn. */
export interface RowDraft {
  readonly type: Type
  readonly mode: 'create' | 'update' | 'convert'
  /** The row as it is stored, where it is known. */
  readonly row?: Row
  /** The relation that nesting sets. */
  readonly via?: Relation
  readonly claims: Claims
  readonly input: Record<string, Data>
  /** True, now and then, where a value is to be a wrong one. */
  slips(): boolean
  /** Makes the input give that relation a row, or that list a new one. */
  fill(navigation: Navigation): void
}

interface Place {
  readonly depth: number
  readonly row?: Row
  readonly via?: Relation
  readonly code?: string
}

const fieldsOf = (type: GraphQLInputType) => (getNamedType(type) as GraphQLInputObjectType).getFields()
const typeAt = (type: GraphQLInputType, name: string) => fieldsOf(type)[name]?.type
const isTypeName = (name: string) => /^[A-Z]/.test(name)

const MEMBER_STEPS = ['disconnect', 'delete', 'update', 'move', 'move']
const LIST_STEPS = [
  ...MEMBER_STEPS,
  'create',
  'create',
  'connect',
  'connect',
  'set',
  'replace',
  'upsert',
  'connectOrCreate',
]
const ONE_STEPS = ['connect', 'connect', 'connect', 'create', 'connectOrCreate']

export class Inputs {
  /** The nested writes that were drawn. */
  readonly steps = new Set<string>()
  readonly #mayBeWrong: boolean
  #refs: { name: string; type: Type }[] = []

  constructor(
    readonly blueprint: Blueprint,
    readonly chance: Chance,
    readonly state: State,
    readonly claims: Claims,
    readonly nextNumber: () => number,
  ) {
    this.#mayBeWrong = chance.percent(20)
  }

  slips = () => this.#mayBeWrong && this.chance.percent(25)
  several = <T>(most: number, draw: () => T) => Array.from({ length: this.chance.between(1, most) }, draw)
  newCode = () => `code-${this.nextNumber()}-`

  /** The type that an input type is for, and whether only for its own rows. Undefined for a union's. */
  subjectOf(input: GraphQLInputType) {
    const [, plain, name] = /^(Plain)?(.*?)(Key|Create|Update|Conversion|Where)$/.exec(getNamedType(input).name) ?? []
    const type = this.blueprint.types.find((candidate) => candidate.name === name)
    return type && { type, covers: (other: Type) => (plain ? other === type : isA(other, type)) }
  }

  covers = (input: GraphQLInputType, type: Type) =>
    this.subjectOf(input)?.covers(type) ?? objectName(type) in fieldsOf(input)

  /** The rows that a key of that type can name: the live ones among `rows`, or by a slip any at all. */
  candidates = (key: GraphQLInputType, rows: readonly Row[] = this.state.rows) =>
    (this.slips() ? this.state.rows : live(rows)).filter(({ type }) => this.covers(key, type))

  key(input: GraphQLInputType, type: Type, values: Record<string, unknown>) {
    if (!typeAt(input, 'code')) return { [objectName(type)]: this.key(typeAt(input, objectName(type)), type, values) }
    return 'id' in values && typeAt(input, 'id') && this.chance.percent(50) ? { id: values.id } : { code: values.code }
  }

  keyOf = (input: GraphQLInputType, row: Row) => this.key(input, row.type, row.values)

  version(row: Row | undefined) {
    const field = row && this.blueprint.fieldOf(row.type, 'version')
    return field && row.values[field.name] + Number(this.slips())
  }

  /** For `create` and `convert`. It also gives the type that it chose. */
  ofOneType(input: GraphQLInputType, mode: RowDraft['mode'], place: Place): { type: Type; data: Data } {
    const choices = Object.keys(fieldsOf(input)).filter(isTypeName)
    if (choices.length === 0) return { type: this.subjectOf(input).type, data: this.row(input, mode, place) }
    const others = choices.filter((choice) => mode === 'create' || choice !== objectName(place.row.type))
    const name = this.chance.pick(others.length > 0 ? others : choices)
    const { type, data } = this.ofOneType(typeAt(input, name), mode, place)
    return { type, data: { [name]: data } }
  }

  create = (input: GraphQLInputType, place: Place) => this.ofOneType(input, 'create', place).data

  update(input: GraphQLInputType, place: Place) {
    const data = this.subjectOf(input) ? this.row(input, 'update', place) : {}
    const parts = typeAt(input, '_as')
    if (!parts || (this.subjectOf(input) && this.chance.percent(60))) return data
    const fitting = Object.values(fieldsOf(parts)).filter(({ type }) => !place.row || this.covers(type, place.row.type))
    const part = pickIfAny(this.chance, fitting)
    return part ? { _as: { [part.name]: this.update(part.type, place) } } : data
  }

  /** The arguments of an upsert or a `connectOrCreate`, for one of those rows or for a new one. */
  findOrCreate(typeOf: (name: string) => GraphQLInputType, rows: readonly Row[], place: Place) {
    const row = this.chance.percent(55) ? pickIfAny(this.chance, this.candidates(typeOf('by'), rows)) : undefined
    const code = this.newCode()
    const refs = [...this.#refs]
    const { type, data: create } = this.ofOneType(typeOf('create'), 'create', { ...place, row: undefined, code })
    // Only one of the two branches runs.
    this.#refs = [...refs]
    const update = typeOf('update') && this.update(typeOf('update'), { ...place, row })
    this.#refs = refs
    return { by: row ? this.keyOf(typeOf('by'), row) : this.key(typeOf('by'), type, { code }), create, update }
  }

  row(inputType: GraphQLInputType, mode: RowDraft['mode'], place: Place) {
    const { blueprint, chance } = this
    const { type } = this.subjectOf(inputType)
    const { row, via, depth } = place
    const input: Record<string, Data> = {}
    const nested = { depth: depth + 1, row }
    const fill = (navigation: Navigation) => {
      const { name, many, values, relation } = navigation
      const field = typeAt(inputType, name)
      if (!field || depth > 4) return
      if (values) input[name] = this.several(3, () => values.draw(draft))
      else if (!many) input[name] = this.toOne(field, navigation, nested, ONE_STEPS)
      else input[name] = this.toMany(field, navigation, nested, ['create'])
      if (navigation === relation?.forward) delete input[relation.key.name]
    }
    const draft: RowDraft = { type, mode, row, via, claims: this.claims, input, slips: this.slips, fill }
    const isNew = (owner: Type) => mode === 'create' || (mode === 'convert' && !(row && isA(row.type, owner)))

    if (mode === 'create') input.code = place.code ?? this.newCode()
    if (mode === 'create' && typeAt(inputType, '_ref') && chance.percent(20)) {
      input._ref = `r${this.nextNumber()}`
      this.#refs.push({ name: input._ref, type })
    }
    // Far apart, since SQLite goes on from the greatest key.
    if (typeAt(inputType, 'id') && (row || mode === 'create') && chance.percent(6)) {
      const id = this.nextNumber() * 1000
      input.id = blueprint.fieldOf(type, 'id').scalar === 'Int' ? id : `key-${id}-`
    }
    this.#scalars(inputType, draft, isNew)

    const navigations = blueprint.navigationsOf(type).filter(({ name }) => typeAt(inputType, name))
    const odds = ([110, 45, 15][depth] ?? 0) / Math.max(navigations.length, 2)
    for (const navigation of navigations) {
      const { name, relation, many, values, owner } = navigation
      const isForward = navigation === relation?.forward
      if (via && relation === via && mode === 'create') continue
      const isNeeded = isForward && relation.key.required && isNew(owner)
      const isFilled = depth === 0 && this.#related(navigation, row).length > 0
      if (!isNeeded && !chance.percent(isFilled || (isForward && isNew(owner) && depth < 2) ? 45 : odds)) continue
      const target = isForward && !relation.typeKey && pickIfAny(chance, this.#targets(relation))
      const field = typeAt(inputType, name)
      if (target && typeAt(inputType, relation.key.name) && chance.percent(25))
        input[relation.key.name] = relation.key.scalar === 'String' ? String(target.values.id) : target.values.id
      else if (values || (isNew(owner) && !many)) fill(navigation)
      else if (many) input[name] = this.toMany(field, navigation, nested, LIST_STEPS)
      else input[name] = this.toOne(field, navigation, nested, [...ONE_STEPS, 'update', 'disconnect', 'delete'])
    }
    for (const behaviour of blueprint.behaviours) behaviour.input?.(draft)
    for (const name of Object.keys(input)) if (input[name] === undefined || !typeAt(inputType, name)) delete input[name]
    return input
  }

  #related = (navigation: Navigation, row: Row | undefined) =>
    row && isA(row.type, navigation.owner) ? navigation.related(row, this.state) : []

  #targets = ({ to: [type], references }: Relation) =>
    this.slips() ? this.state.of(references ?? type) : live(this.state.of(type))

  #scalars(inputType: GraphQLInputType, draft: RowDraft, isNew: (owner: Type) => boolean) {
    const { chance } = this
    const { input } = draft
    for (const field of this.blueprint.fieldsOf(draft.type)) {
      const [name, part] = field.path
      const outer = typeAt(inputType, name)
      const type = part ? outer && typeAt(outer, part) : outer
      if (!type || !field.draw) continue
      const isNeeded = isNonNullType(type) || (isNew(field.owner) && field.required && field.default === undefined)
      if (!isNeeded && !chance.percent(40)) continue
      const increments = typeAt(inputType, '_increment')
      const value = !field.required && chance.percent(15) ? null : field.draw(draft)
      if (part) input[name] = { ...input[name], [part]: value }
      else if (increments && typeAt(increments, name) && chance.percent(20))
        input._increment = { ...input._increment, [name]: chance.between(-2, 3) }
      else input[name] = value
    }
  }

  toOne(input: GraphQLInputType, navigation: Navigation, { row, depth }: Place, steps: string[]) {
    const { chance } = this
    const [current] = live(this.#related(navigation, row))
    const keyType = typeAt(input, 'connect')
    const other = keyType && pickIfAny(chance, this.candidates(keyType))
    const isPossible = (step: string) =>
      typeAt(input, step) && (step === 'connect' ? other : ONE_STEPS.includes(step) || current || this.slips())
    const step = pickIfAny(chance, steps.filter(isPossible))
    if (!step) return undefined
    this.steps.add(`to one: ${step}`)
    const type = typeAt(input, step)
    const place = { depth, via: navigation.relation }
    if (step === 'create') return { create: this.create(type, place) }
    if (step === 'update') return { update: this.update(type, { ...place, row: current }) }
    if (step === 'connectOrCreate')
      return { [step]: this.findOrCreate((name) => typeAt(type, name), this.state.rows, place) }
    if (step !== 'connect') return { [step]: true }
    const ref = this.#refs.findLast((candidate) => this.covers(type, candidate.type))
    return { connect: ref && chance.percent(50) ? { _ref: ref.name } : this.keyOf(type, other) }
  }

  toMany(input: GraphQLInputType, navigation: Navigation, { row, depth }: Place, steps: string[]) {
    const { chance } = this
    const members = this.#related(navigation, row)
    const place = { depth, via: navigation.relation }
    const some = (key: GraphQLInputType, rows?: Row[]) => chance.some(this.candidates(key, rows), chance.between(1, 2))
    const draw = (step: string, type: GraphQLInputType) => {
      const at = (name: string) => typeAt(type, name)
      switch (step) {
        case 'create':
        case 'replace':
          return this.several(depth > 1 ? 1 : 3, () => this.create(type, place))
        case 'connect':
          return some(type).map((other) => this.keyOf(type, other))
        case 'set':
          return [...new Set([...some(type), ...some(type, members)])].map((other) => this.keyOf(type, other))
        case 'disconnect':
        case 'delete':
          return some(type, members).map((other) => this.keyOf(type, other))
        case 'move':
          return some(at('by'), members).map((other) => ({ by: this.keyOf(at('by'), other), to: chance.between(0, 3) }))
        case 'update':
          return some(at('by'), members).map((other) => ({
            by: this.keyOf(at('by'), other),
            data: this.update(at('data'), { ...place, row: other }),
          }))
        default:
          return [this.findOrCreate(at, step === 'upsert' ? members : this.state.rows, place)]
      }
    }
    // Most lists are empty, so one that has members mostly gets a step that needs them.
    const preferred = members.length > 0 && steps === LIST_STEPS && chance.percent(50) ? MEMBER_STEPS : steps
    const offered = preferred.filter((step) => typeAt(input, step))
    const data = {}
    for (let tries = 0, wanted = chance.percent(25) ? 2 : 1; offered.length > 0 && tries < 4 && wanted > 0; tries++) {
      const step = chance.pick(offered)
      const items = step in data ? [] : draw(step, typeAt(input, step))
      if (items.length === 0) continue
      data[step] = items
      this.steps.add(`to many: ${step}`)
      wanted--
    }
    return data
  }

  where(input: GraphQLInputType) {
    const { chance } = this
    const numbers = this.blueprint.numbersOf(this.subjectOf(input).type).filter(({ name }) => typeAt(input, name))
    if (numbers.length > 0 && chance.percent(35)) return { [chance.pick(numbers).name]: { gte: chance.between(4, 9) } }
    if (chance.percent(15)) return { _all: true }
    return { code: { in: chance.some(this.candidates(input), 3).map(({ values }) => values.code) } }
  }
}
