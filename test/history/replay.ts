// A client that keeps a copy of the tables by following the feed, and checks each event against what it holds.
import { getNamedType, isLeafType, isObjectType } from 'graphql'
import { expect } from 'vitest'

/** A type's scalar fields; embedded objects are those with no node id. */
function scalars(type, without) {
  return Object.values(type.getFields()).flatMap(({ name, type: given, args }) => {
    const named = getNamedType(given)
    if (name === 'nodeId' || args.length > 0 || without.includes(name)) return []
    if (isLeafType(named)) return [name]
    return isObjectType(named) && !named.getFields().nodeId ? [`${name} { ${scalars(named, [])} }`] : []
  })
}

/** `without` names fields that are no columns, such as `values` lists. */
export async function startReplay(api, { without = [] } = {}) {
  const roots = Object.values(api.gateway.schema.getQueryType().getFields())
  const lists = roots.flatMap(({ name, type, args }) => {
    const row = getNamedType(type)
    const isList = isObjectType(row) && row.getFields().history && args.some((arg) => arg.name === 'skip')
    return isList ? [`${name} { nodeId __typename ${scalars(row, without)} }`] : []
  })
  expect(lists).not.toEqual([])
  async function tables() {
    const rows = Object.values(await api.data(`{ ${lists} }`)).flat()
    return Object.fromEntries(rows.map(({ nodeId, ...row }) => [nodeId, row]))
  }
  let after = (await api.data('{ changesCursor }')).changesCursor
  const rows = await tables()

  /** Runs the mutation, or a function, and gives its events as "ACTION Type", in order. */
  return async function follow(work) {
    const mutation = typeof work === 'string' ? work : work.name
    await (typeof work === 'string' ? api.data(`mutation { ${work} }`) : work())
    const query = 'query ($after: String) { changes(after: $after) { cursor action type nodeId before after } }'
    const { changes } = await api.data(query, { variables: { after } })
    for (const event of changes) {
      const { __typename, ...held } = rows[event.nodeId] ?? {}
      if (event.action === 'CREATE') expect(__typename, `${mutation} creates a row twice`).toBeUndefined()
      if (event.before && __typename) expect(event.before, mutation).toEqual(held)
      if (event.after) rows[event.nodeId] = { __typename: event.type, ...event.after }
      else delete rows[event.nodeId]
      after = event.cursor
    }
    expect(rows, mutation).toEqual(await tables())
    return changes.map(({ action, type }) => `${action} ${type}`)
  }
}
