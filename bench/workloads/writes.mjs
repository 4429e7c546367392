// `stored` is how many rows one request writes. PostGraphile has neither nested nor bulk mutations, and the Pothos
// server has no others.
import { ownerOfTask, TASK_OWNERS, TASKS } from '../data/rows.mjs'

const FIELDS = 'ownerId title priority'

/** Another row for each call, from all over the table. */
const taskAt = (at) => 1 + ((at * 7919) % TASKS)

/** The create, update and delete of one row of `type`. Under a rule, its owner sends each. */
function oneRow(type, { ruled }) {
  const field = type.toLowerCase()
  const table = `${field}s`
  const workload = (action, { ownerOf, parameters, ours, theirs, ...rest }) => {
    const verb = action[0].toUpperCase() + action.slice(1)
    return {
      name: ruled ? `${action}-rule` : action,
      title: `${verb} one row${ruled ? ' under a rule' : ''}`,
      kind: 'write',
      action,
      table,
      without: ['pothos'],
      objects: 1,
      stored: 1,
      caller: ruled ? ({ variables }) => ownerOf(variables) : undefined,
      query: `mutation ${verb}${type}(${parameters('Create', 'Update')}) { row: ${ours} { id ${FIELDS} } }`,
      postgraphile: `mutation ${verb}${type}(${parameters('Input', 'Patch')}) {
        row: ${theirs} { ${field} { id: rowId ${FIELDS} } } }`,
      reshape: ({ row }) => ({ row: row[field] }),
      ...rest,
    }
  }
  const values = (pick) => ({ title: `Something to do, number ${pick(1e9)}`, priority: pick(9) })
  // A second update would change nothing and a second delete would find nothing, so no call is sent twice in a round.
  const byKey = { once: true, distinct: 25_000, ownerOf: ({ id }) => ownerOfTask(id) }
  return [
    workload('create', {
      variables: ({ pick }) => ({ data: { ownerId: pick(TASK_OWNERS), ...values(pick) } }),
      ownerOf: ({ data }) => data.ownerId,
      parameters: (create) => `$data: ${type}${create}!`,
      ours: `create${type}(data: $data)`,
      theirs: `create${type}(input: { ${field}: $data })`,
    }),
    workload('update', {
      ...byKey,
      variables: ({ pick, at }) => ({ id: taskAt(at), data: values(pick) }),
      parameters: (_, update) => `$id: Int!, $data: ${type}${update}!`,
      ours: `update${type}(by: { id: $id }, data: $data)`,
      theirs: `update${type}ByRowId(input: { rowId: $id, ${field}Patch: $data })`,
    }),
    workload('delete', {
      ...byKey,
      variables: ({ at }) => ({ id: taskAt(at) }),
      parameters: () => '$id: Int!',
      ours: `delete${type}(by: { id: $id })`,
      theirs: `delete${type}ByRowId(input: { rowId: $id })`,
    }),
  ]
}

const times = (count, make) => Array.from({ length: count }, make)

const graph = {
  name: 'graph',
  title: 'Graph write',
  kind: 'write',
  objects: 3 + 2 * 5,
  stored: 7,
  variables: ({ pick, count }) => ({
    data: {
      reference: `Invoice ${pick(1e9)}`,
      customerId: pick(count.customers),
      address: { create: { street: `${pick(999)} High Street`, city: `City ${pick(500)}` } },
      lines: { create: times(5, () => ({ trackId: pick(count.tracks), quantity: pick(9) })) },
    },
  }),
  query: `mutation Graph($data: InvoiceCreate!) { createInvoice(data: $data) {
    id reference customer { name } address { city } lines { id quantity track { name } } } }`,
}

const bulk = {
  name: 'bulk',
  title: 'Bulk create',
  kind: 'write',
  objects: 200,
  stored: 200,
  distinct: 500,
  variables: ({ pick, count }) => ({
    data: times(200, () => ({ trackId: pick(count.tracks), device: `Device ${pick(99)}`, seconds: pick(600) })),
  }),
  query: 'mutation Bulk($data: [PlayCreate!]!) { createPlays(data: $data) { id seconds } }',
}

export const WRITES = [...oneRow('Task', { ruled: false }), ...oneRow('Reminder', { ruled: true }), graph, bulk]
