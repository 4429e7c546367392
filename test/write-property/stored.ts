// The database's rows, read by plain SQL, in the form that the library expects them.
import { expect } from 'vitest'
import { foreignKeysFrom, isA, TYPES } from './shape.ts'

/** The tables that hold a part of each kind of item. */
const ITEM_TABLES = {
  'one table': { Book: ['Item'], Film: ['Item'], Album: ['Item'] },
  'table per type': { Book: ['Item', 'Book'], Film: ['Item', 'Media', 'Film'], Album: ['Item', 'Media', 'Album'] },
  'mixed tables': { Book: ['Item', 'Book'], Film: ['Item', 'Film'], Album: ['Item'] },
  'table per concrete type': { Book: ['Book'], Film: ['Film'], Album: ['Album'] },
}
const ITEM_NUMBERS = ['pages', 'minutes', 'rating', 'tracks']
const ROLLUPS = ['worth', 'dearest', 'bigSteps', 'lightest', 'worthBelow']

async function readTables(api) {
  const { tables } = api.model
  const rows = await api.db.batch(
    tables.map(({ dbName, columns }) => `select ${columns.map((column) => `"${column.dbName}"`)} from "${dbName}"`),
  )
  const named = (columns, cells) => Object.fromEntries(columns.map(({ name }, at) => [name, cells[at]]))
  return Object.fromEntries(
    tables.map(({ dbName, columns }, index) => [dbName, rows[index].map((cells) => named(columns, cells))]),
  )
}

/** Each row with all its parts. No part may be missing, or left over. */
function joinParts(tables, strategy) {
  const unclaimed = new Set(Object.entries(tables).flatMap(([name, rows]) => (name === 'Tagging' ? [] : rows)))
  const rows = Object.keys(TYPES).flatMap((type) => {
    const names = ITEM_TABLES[strategy][type] ?? [type]
    const own = tables[names.at(-1)].filter(({ kind = type }) => kind === type)
    return own.map(({ id }) => {
      const parts = names.map((name) => tables[name].find((part) => part.id === id))
      for (const part of parts) expect(unclaimed.delete(part), `a part of ${type} ${id}`).toBe(true)
      return Object.assign({ type }, ...parts)
    })
  })
  expect([...unclaimed], 'parts of no row').toEqual([])
  return rows
}

/** From 0 with no gap, soft-deleted rows last. */
function expectDense(rows, parent) {
  for (const id of new Set(rows.map((row) => row[parent]))) {
    const list = rows
      .filter((row) => row[parent] === id)
      .sort((a, b) => Number(!!a.gone) - Number(!!b.gone) || a.position - b.position)
    expect(
      list.map(({ position }) => position),
      `the positions under ${parent} ${id}`,
    ).toEqual([...list.keys()])
  }
}

export async function stored(api, { strategy }) {
  const tables = await readTables(api)
  const rows = joinParts(tables, strategy)
  expectDense(tables.Step, 'shelfId')
  expectDense(tables.Chapter, 'bookId')
  expectDense(tables.Tagging, 'shelfId')

  const codeOf = (type, id) =>
    id === null ? null : (rows.find((row) => row.id === id && isA(row.type, type))?.code ?? `dangling ${id}`)
  const describe = (row) => {
    const filled = isA(row.type, 'Item') ? ITEM_NUMBERS.filter((name) => (row[name] ?? null) !== null) : []
    const plain = [...TYPES[row.type].numbers, ...filled, 'version', ...ROLLUPS, ...(row.gone ? [] : ['position'])]
    const taggings = tables.Tagging.filter(({ shelfId }) => shelfId === row.id).sort((a, b) => a.position - b.position)
    return {
      type: row.type,
      ...Object.fromEntries(plain.filter((name) => name in row).map((name) => [name, row[name]])),
      ...Object.fromEntries(
        foreignKeysFrom(row.type).map(({ name, target }) => [
          name,
          codeOf(row.subjectType ?? target, row[`${name}Id`]),
        ]),
      ),
      ...('gone' in row && { gone: !!row.gone }),
      ...(row.type === 'Shelf' && { noted: !!row.noted, tags: taggings.map(({ tagId }) => codeOf('Tag', tagId)) }),
    }
  }
  return {
    state: Object.fromEntries(rows.map((row) => [row.code, describe(row)])),
    ids: new Map(rows.map(({ code, id }) => [code, id])),
  }
}
