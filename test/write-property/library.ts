// The rows that the database should hold, and what may be done to them. Rows name each other by `code`.
import { FOREIGN_KEYS, foreignKeysFrom, foreignKeysTo, isA, TAGS, TYPES } from './shape.ts'

export class Library {
  rows = new Map()
  /** The codes of the errors that the operation so far may end with. */
  errorCodes = new Set()
  #changed = new Set()
  #created = new Set()
  #released = new Set()
  #lastRank = 0

  constructor(readonly softItems: boolean) {}

  all = (type) => [...this.rows.values()].filter((row) => isA(row.type, type))
  live = (type) => this.all(type).filter((row) => !row.gone)
  isSoft = (type) => type === 'Step' || (this.softItems && isA(type, 'Item'))
  holders = (foreignKey, target) => this.all(foreignKey.holder).filter((row) => row[foreignKey.name] === target.code)
  touch = (row) => this.#changed.add(row)

  /** The live rows of a list, in its order. */
  members(list, parent) {
    if (list === TAGS) return parent.tags.map((code) => this.rows.get(code))
    const live = this.holders(list, parent).filter((row) => !row.gone)
    return list.ordered ? live.sort((a, b) => a.rank - b.rank) : live
  }

  /** Every row that is related to this one, with the foreign key or list between them. */
  neighbours(row) {
    const tagged = row.type === 'Tag' ? this.all('Shelf').filter(({ tags }) => tags.includes(row.code)) : []
    return [
      ...foreignKeysFrom(row.type).flatMap((by) => (row[by.name] ? [{ by, other: this.rows.get(row[by.name]) }] : [])),
      ...foreignKeysTo(row.type).flatMap((by) => this.holders(by, row).map((other) => ({ by, other }))),
      ...[...tagged, ...(row.tags ? this.members(TAGS, row) : [])].map((other) => ({ by: TAGS, other })),
    ]
  }

  insert(type, code) {
    const row = { type, code, gone: false, version: 0, ...(type === 'Shelf' && { tags: [] }) }
    if (this.rows.has(code)) this.errorCodes.add('UNIQUE_VIOLATION')
    this.rows.set(this.rows.has(code) ? `${code} again` : code, row)
    this.#created.add(row)
    return row
  }

  point(row, foreignKey, target) {
    const code = target?.code ?? null
    this.touch(row)
    if ((row[foreignKey.name] ?? null) === code) return
    if (!target && foreignKey.required) return void this.errorCodes.add('FOREIGN_KEY_VIOLATION')
    if (foreignKey.single) {
      this.#released.add(row[foreignKey.name])
      for (const other of target ? this.holders(foreignKey, target) : []) this.point(other, foreignKey, null)
    }
    row[foreignKey.name] = code
    if (foreignKey.ordered) row.rank = ++this.#lastRank
  }

  add(list, parent, row) {
    if (this.members(list, parent).includes(row)) return
    if (list === TAGS) parent.tags.push(row.code)
    else this.point(row, list, parent)
  }

  remove(list, parent, row) {
    if (list === TAGS) parent.tags = parent.tags.filter((code) => code !== row.code)
    else if (list.owned) this.delete(row)
    else this.point(row, list, null)
  }

  move(list, parent, row, to) {
    const order = this.members(list, parent)
      .filter((other) => other !== row)
      .toSpliced(to, 0, row)
    if (list === TAGS) parent.tags = order.map(({ code }) => code)
    else for (const member of order) member.rank = ++this.#lastRank
  }

  delete(row) {
    this.touch(row)
    if (this.isSoft(row.type)) row.gone = true
    else this.#erase(row)
  }

  restore(row) {
    if (!row.gone) return
    Object.assign(row, { gone: false, rank: ++this.#lastRank })
    this.touch(row)
  }

  convert(row, type) {
    this.#abandon(
      row,
      foreignKeysTo(row.type).filter(({ target }) => !isA(type, target)),
    )
    for (const name of TYPES[row.type].numbers) if (!TYPES[type].numbers.includes(name)) delete row[name]
    row.type = type
    this.touch(row)
  }

  #erase(row) {
    this.rows.delete(row.code)
    this.#released.add(row.sign)
    for (const shelf of this.all('Shelf')) this.remove(TAGS, shelf, row)
    this.#abandon(row, foreignKeysTo(row.type))
  }

  #abandon(row, pointers) {
    for (const foreignKey of pointers) {
      for (const holder of this.holders(foreignKey, row)) {
        if (foreignKey.onDelete === 'delete') this.#erase(holder)
        else this.point(holder, foreignKey, null)
      }
    }
  }

  endField() {
    for (const code of this.#released) {
      if (!this.all('Shelf').some(({ sign }) => sign === code)) this.rows.delete(code)
    }
    for (const list of FOREIGN_KEYS.filter(({ ordered }) => ordered)) {
      for (const parent of this.all(list.target)) {
        for (const [position, row] of this.members(list, parent).entries()) {
          if (row.position !== position) this.touch(row)
          row.position = position
        }
      }
    }
    for (const row of this.#changed) if (!this.#created.has(row)) row.version++
    for (const set of [this.#changed, this.#created, this.#released]) set.clear()

    for (const shelf of this.all('Shelf')) {
      const seen = new Set()
      for (let at = shelf; at && !seen.has(at); at = this.rows.get(at.parent)) {
        seen.add(at)
        if (at.parent === shelf.code) this.errorCodes.add('RULE_VIOLATION')
      }
    }
  }

  endOperation() {
    for (const shelf of this.all('Shelf')) {
      if (shelf.size > 100 || this.#list('steps', shelf).length > 5) this.errorCodes.add('RULE_VIOLATION')
    }
  }

  #list = (name, shelf) =>
    this.members(
      [...FOREIGN_KEYS, TAGS].find(({ inverse }) => inverse === name),
      shelf,
    )

  #rollups(shelf) {
    const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)
    const prices = (of) => this.#list('items', of).map(({ price }) => price)
    const weights = this.#list('tags', shelf).map(({ weight }) => weight)
    return {
      worth: sum(prices(shelf)),
      dearest: prices(shelf).length > 0 ? Math.max(...prices(shelf)) : null,
      bigSteps: this.#list('steps', shelf).filter(({ amount }) => amount >= 5).length,
      noted: this.#list('notes', shelf).length > 0,
      lightest: weights.length > 0 ? Math.min(...weights) : null,
      worthBelow: sum(this.#list('children', shelf).flatMap(prices)),
    }
  }

  /** By code, in the form that `stored` gives. */
  expected() {
    const describe = (row) => ({
      type: row.type,
      ...Object.fromEntries(TYPES[row.type].numbers.map((name) => [name, row[name]])),
      ...Object.fromEntries(foreignKeysFrom(row.type).map(({ name }) => [name, row[name] ?? null])),
      ...(TYPES[row.type].versioned && { version: row.version }),
      ...(this.isSoft(row.type) && { gone: row.gone }),
      ...(row.position !== undefined && !row.gone && { position: row.position }),
      ...(row.type === 'Shelf' && { tags: row.tags, ...this.#rollups(row) }),
    })
    return Object.fromEntries([...this.rows].map(([code, row]) => [code, describe(row)]))
  }
}
