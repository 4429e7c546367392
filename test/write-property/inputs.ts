// Random inputs for one mutation field. Its branches run side by side, so no two of them get rows that are related:
// the outcome then has one right answer, whatever order they run in.
import { isConcrete } from './schema.ts'
import { foreignKeysFrom, isA, leavesOf, listsOf, TYPES } from './shape.ts'

export class Inputs {
  #taken = new Set()
  /** The `create` inputs that are sure to be used. */
  #drafts = []
  #mayBeInvalid: boolean

  constructor(
    readonly chance,
    readonly layout,
    readonly library,
    readonly newCode,
  ) {
    this.#mayBeInvalid = chance.percent(25)
  }

  /** True, now and then, where an input is to go wrong. */
  injectsError = () => this.#mayBeInvalid && this.chance.percent(20)
  several = (most, make) => Array.from({ length: this.chance.between(1, most) }, make).filter(Boolean)

  /** `via` is the row and the relation that the input comes from. */
  take(rows, via = undefined) {
    const isClear = (row) =>
      !this.#taken.has(row) &&
      this.library
        .neighbours(row)
        .every(({ by, other }) => !this.#taken.has(other) || (other === via?.row && by === via?.by))
    const clear = rows.filter(isClear)
    const row = clear.length > 0 ? this.chance.pick(clear) : undefined
    if (row) this.#taken.add(row)
    return row
  }

  key(type, leaf, fields) {
    const concrete = isConcrete(this.layout)
    if (type === 'Subject') return { [concrete || leaf === 'Shelf' ? leaf : 'Item']: fields }
    return concrete && type !== leaf ? { [leaf]: fields } : fields
  }

  keyOf = (type, row) => this.key(type, row.type, { code: row.code })
  keyOrSlip = (type, row) => this.keyOf(type, this.injectsError() ? { ...row, code: 'none' } : row)
  version = (row) => (TYPES[row.type].versioned ? { version: row.version + Number(this.injectsError()) } : {})

  number(name) {
    if (name === 'price' && this.injectsError()) return -90
    return name === 'size' && this.injectsError() ? 101 : this.chance.between(0, 9)
  }

  numbers = (names) => Object.fromEntries(names.map((name) => [name, this.number(name)]))

  /** A `create` input for the type, with a key that would find it. */
  draft(type, depth, from = undefined, isUsed = true) {
    const leaf = this.chance.pick(leavesOf(type))
    const twin = from?.mayRepeat && this.injectsError() ? this.take(this.library.all(leaf)) : undefined
    const data = { code: twin?.code ?? this.newCode(), ...this.numbers(TYPES[leaf].numbers) }
    if (isUsed) {
      Object.assign(data, this.relations({ type: leaf }, depth, from?.by))
      this.#drafts.push({ leaf, data, from: from?.by })
    }
    return { by: this.key(type, leaf, { code: data.code }), create: type === leaf ? data : { [leaf]: data } }
  }

  /** An `update` input, as the type takes it. */
  change(type, row, depth, from = undefined) {
    const { chance } = this
    const data = {
      ...this.numbers(TYPES[row.type].numbers.filter(() => chance.percent(50))),
      ...this.relations(row, depth, from),
    }
    if (type === 'Subject') return { _as: { [row.type]: data } }
    if (chance.percent(25)) data._increment = { [TYPES[row.type].numbers[0]]: chance.between(-3, 3) }
    if (type === row.type) return data
    const { price, shelf, shelfId, _increment, ...own } = data
    const sibling = row.type === 'Film' ? { Album: { tracks: 99 } } : { Film: { rating: 99 } }
    return JSON.parse(JSON.stringify({ price, shelf, shelfId, _increment, _as: { [row.type]: own, ...sibling } }))
  }

  /** A row that is being created has no code here. */
  relations(row, depth, from) {
    const { chance } = this
    const data = {}
    for (const foreignKey of foreignKeysFrom(row.type)) {
      const isNeeded = foreignKey.required && !row.code
      if (foreignKey !== from && (isNeeded || (depth > 0 && chance.percent(30))))
        Object.assign(data, this.toOne(row, foreignKey, depth - 1))
      if (foreignKey.ordered && foreignKey !== from && chance.percent(30)) data.position = chance.between(0, 4)
    }
    for (const list of depth > 0 ? listsOf(row.type) : []) {
      if (list !== from && chance.percent(list.ordered ? 55 : 30))
        data[list.inverse] = this.toMany(row, list, depth - 1)
    }
    if (row.type === 'Sign' && !from && chance.percent(60)) {
      const by = foreignKeysFrom('Shelf').find(({ single }) => single)
      const shelf = this.take(this.library.live('Shelf'), { row, by })
      data.shelf = shelf ? { connect: this.keyOf('Shelf', shelf) } : { create: this.draft('Shelf', 0, { by }).create }
    }
    return data
  }

  toOne(row, foreignKey, depth) {
    const { chance, library } = this
    const { name, target: type } = foreignKey
    const via = { row, by: foreignKey }
    const current = library.live(type).filter(({ code }) => code === row[name])
    const way = chance.pick(['connect', 'connect', 'id', 'create', 'connectOrCreate', 'update', 'disconnect', 'delete'])
    const mayUnset = row.code && (!foreignKey.required || (way === 'disconnect' && chance.percent(20)))

    if (way === 'disconnect' && mayUnset) return { [name]: { disconnect: true } }
    if (way === 'delete' && mayUnset && this.take(current, via)) return { [name]: { delete: true } }
    if (way === 'update' && this.take(current, via)) {
      const update = this.change(type, current[0], depth, foreignKey)
      return { [name]: { update, ...this.version(current[0]) } }
    }
    const other = way === 'create' ? undefined : this.take(library.live(type), via)
    if (way === 'connectOrCreate') {
      const isFound = other && chance.percent(50)
      const { by, create } = this.draft(type, depth, { by: foreignKey }, !isFound)
      return { [name]: { connectOrCreate: { by: isFound ? this.keyOf(type, other) : by, create } } }
    }
    if (!other) return { [name]: { create: this.draft(type, depth, { by: foreignKey, mayRepeat: true }).create } }
    if (way === 'id' && other.id && type !== 'Subject' && !foreignKey.single)
      return { [`${name}Id`]: this.injectsError() ? 999_999 : other.id }
    return { [name]: { connect: this.keyOrSlip(type, other) } }
  }

  toMany(parent, list, depth) {
    const { chance, library } = this
    const type = list.holder
    const via = { row: parent, by: list }
    const members = parent.code ? library.members(list, parent) : []
    const member = () => this.take(members, via)
    const anyRow = () => this.take(library.live(type), via)
    const keys = (next) => this.several(2, next).map((row) => this.keyOrSlip(type, row))
    const positioned = (data) =>
      type !== 'Tag' && list.ordered && chance.percent(30) ? { ...data, position: chance.between(0, 4) } : data
    const created = () =>
      this.several(3, () => positioned(this.draft(type, depth, { by: list, mayRepeat: true }).create))
    const sought = (row) => {
      const { by, create } = this.draft(type, depth, { by: list }, !row)
      return { by: row ? this.keyOf(type, row) : by, create }
    }

    const orders = {}
    if (chance.percent(25) && members.every((row) => this.take([row], via))) {
      const kept = members.filter(() => chance.percent(list.required && !list.owned ? 97 : 70))
      const rows = [...kept, ...this.several(2, anyRow)]
      if (chance.percent(40)) orders.replace = created()
      else orders.set = chance.some(rows, rows.length).map((row) => this.keyOrSlip(type, row))
    }
    const steps = {
      disconnect: () => (list.required && !list.owned && chance.percent(85) ? [] : keys(member)),
      delete: () => keys(member),
      update: () =>
        this.several(2, member).map((row) => ({
          by: this.keyOf(type, row),
          data: positioned(this.change(type, row, depth, list)),
          ...this.version(row),
        })),
      upsert: () =>
        this.several(2, () => {
          const row = chance.percent(50) ? member() : undefined
          return { ...sought(row), update: row ? this.change(type, row, depth, list) : {} }
        }),
      connect: () => keys(anyRow),
      connectOrCreate: () => this.several(2, () => sought(chance.percent(50) ? anyRow() : undefined)),
      create: created,
      move: () =>
        this.several(2, () => list.ordered && member()).map((row) => ({
          by: this.keyOf(type, row),
          to: chance.between(0, 5),
        })),
    }
    // In any order, since the order of the steps is fixed.
    const offered = Object.keys(steps).filter((step) => list.ordered || step !== 'move')
    for (const step of chance.some(offered, chance.between(1, 3))) orders[step] = steps[step]()
    return orders
  }

  /** Points some new rows at others, which makes cycles among the inserts. */
  addRefs() {
    for (const { leaf, data, from } of this.#drafts) {
      for (const foreignKey of foreignKeysFrom(leaf)) {
        const { name, target, required, single } = foreignKey
        const isSet = foreignKey === from || name in data || `${name}Id` in data
        const others = this.#drafts.filter((other) => other.data !== data && isA(other.leaf, target))
        if (isSet || required || single || others.length === 0 || !this.chance.percent(name === 'parent' ? 10 : 40))
          continue
        const other = this.chance.pick(others)
        other.data._ref ??= this.newCode()
        data[name] = { connect: this.key(target, other.leaf, { _ref: other.data._ref }) }
      }
    }
  }
}
