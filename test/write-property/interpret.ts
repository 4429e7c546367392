// What a mutation's arguments mean, carried out one step after another on the library in memory.
import { FOREIGN_KEYS, foreignKeysFrom, isA, listsOf, TYPES } from './shape.ts'

const SIGN = FOREIGN_KEYS.find(({ single }) => single)

/** Takes off the type's name, where the input has one. */
function unwrap(type, input) {
  const [name] = Object.keys(input)
  return /^[A-Z]/.test(name ?? '') ? [name, input[name]] : [type, input]
}

/** Applies one mutation field, and gives the result that it should have. */
export function interpret(library, { kind, type, args }) {
  const refs = new Map()
  const afterwards = []
  const fail = (code) => void library.errorCodes.add(code)
  const lookUp = (key) => library.rows.get(unwrap('', key)[1].code)
  const find = (key) => (lookUp(key)?.gone === false ? lookUp(key) : fail('NOT_FOUND'))

  function checkVersion(row, version) {
    if (version !== undefined && version !== row.version) fail('VERSION_CONFLICT')
  }

  function create(target, input, enter = (_row) => {}) {
    const [leaf, data] = unwrap(target, input)
    const row = library.insert(leaf, data.code)
    if (data._ref) refs.set(data._ref, row)
    enter(row)
    update(row, data)
    return row
  }

  function update(row, { _as = {}, ...shared }, version = undefined) {
    checkVersion(row, version)
    const parts = Object.entries(_as).flatMap(([name, part]) => (isA(row.type, name) ? [part] : []))
    const data = Object.assign(shared, ...parts)
    if (Object.keys(data).length > 0) library.touch(row)
    for (const name of TYPES[row.type].numbers) row[name] = (data[name] ?? row[name]) + (data._increment?.[name] ?? 0)
    if (row.price < -50) fail('BAD_USER_INPUT')

    for (const foreignKey of foreignKeysFrom(row.type)) {
      const id = data[`${foreignKey.name}Id`]
      if (id !== undefined) {
        const target = library.live(foreignKey.target).find((candidate) => candidate.id === id)
        if (id !== null && !target) fail('FOREIGN_KEY_VIOLATION')
        library.point(row, foreignKey, target)
      }
      if (data[foreignKey.name]) toOne(row, foreignKey, data[foreignKey.name])
      const parent = data.position === undefined ? undefined : library.rows.get(row[foreignKey.name])
      if (parent) library.move(foreignKey, parent, row, data.position)
    }
    for (const list of listsOf(row.type)) if (data[list.inverse]) toMany(row, list, data[list.inverse])
    if (row.type === 'Sign' && data.shelf) {
      const shelf = data.shelf.create ? create('Shelf', data.shelf.create) : find(data.shelf.connect)
      if (shelf && shelf.sign !== row.code) library.point(shelf, SIGN, row)
    }
  }

  function toOne(row, foreignKey, orders) {
    const { connect, connectOrCreate: either } = orders
    const ref = connect && unwrap('', connect)[1]._ref
    if (ref) return void afterwards.push(() => library.point(row, foreignKey, refs.get(ref)))

    let target = library.rows.get(row[foreignKey.name])
    if (connect) target = find(connect)
    if (orders.create) target = create(foreignKey.target, orders.create)
    if (either) target = lookUp(either.by) ?? create(foreignKey.target, either.create)
    if (orders.disconnect || orders.delete) library.point(row, foreignKey, null)
    else if (target) library.point(row, foreignKey, target)
    if (orders.delete) library.delete(target)
    if (orders.update && target) update(target, orders.update, orders.version)
  }

  function toMany(parent, list, orders) {
    const members = () => library.members(list, parent)
    const add = (row) => library.add(list, parent, row)
    const make = (input) => create(list.holder, input, add)
    const withMember = (key, use) => (members().includes(lookUp(key)) ? use(lookUp(key)) : fail('NOT_FOUND'))

    for (const key of orders.disconnect ?? []) withMember(key, (row) => library.remove(list, parent, row))
    for (const key of orders.delete ?? []) withMember(key, (row) => library.delete(row))
    if (orders.set) {
      const rows = orders.set.flatMap((key) => find(key) ?? [])
      for (const row of members()) if (!rows.includes(row)) library.remove(list, parent, row)
      for (const [index, row] of rows.entries()) {
        add(row)
        if (list.ordered) library.move(list, parent, row, index)
      }
    }
    for (const row of orders.replace ? members() : []) {
      if (list.required) library.delete(row)
      else library.remove(list, parent, row)
    }
    for (const input of orders.replace ?? []) make(input)
    for (const { by, data, version } of orders.update ?? []) withMember(by, (row) => update(row, data, version))
    for (const { by, create: input, update: data } of orders.upsert ?? []) {
      if (lookUp(by)) update(lookUp(by), data)
      else make(input)
    }
    for (const row of (orders.connect ?? []).flatMap((key) => find(key) ?? [])) add(row)
    for (const { by, create: input } of orders.connectOrCreate ?? []) {
      if (lookUp(by)) add(lookUp(by))
      else make(input)
    }
    for (const input of orders.create ?? []) make(input)
    for (const { by, to } of orders.move ?? []) withMember(by, (row) => library.move(list, parent, row, to))
  }

  const result = (row) => ({ __typename: row?.type, code: row?.code })
  const withTarget = (use) => {
    const row = find(args.by)
    if (row) checkVersion(row, args.version)
    if (row) use(row)
    return result(row)
  }
  const withMatches = (use) => {
    const rows = library.live(type).filter(({ code }) => args.where.code.in.includes(code))
    for (const row of rows) use(row)
    return { count: rows.length }
  }
  const answer = {
    create: () => result(create(type, args.data)),
    createMany: () => args.data.map((data) => result(create(type, data))),
    update: () => withTarget((row) => update(row, args.data)),
    upsert: () => (lookUp(args.by) ? withTarget((row) => update(row, args.update)) : result(create(type, args.create))),
    delete: () => withTarget((row) => library.delete(row)),
    restore() {
      library.restore(lookUp(args.by))
      return result(lookUp(args.by))
    },
    convert: () =>
      withTarget((row) => {
        const [leaf, data] = unwrap(type, args.to)
        library.convert(row, leaf)
        update(row, data)
      }),
    updateMany: () => withMatches((row) => update(row, args.data)),
    deleteMany: () => withMatches((row) => library.delete(row)),
  }[kind]()
  for (const link of afterwards) link()
  library.endField()
  return answer
}
