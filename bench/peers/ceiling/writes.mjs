import { prepare } from './prepare.mjs'

const columns = (rows, ...names) => names.map((name) => rows.map((row) => row[name]))

const graph = prepare(`
  WITH address AS (INSERT INTO addresses (street, city) VALUES ($1, $2) RETURNING id),
  invoice AS (INSERT INTO invoices (reference, customer_id, address_id) SELECT $3, $4, id FROM address RETURNING id),
  line AS (
    INSERT INTO invoice_lines (invoice_id, track_id, quantity)
    SELECT invoice.id, given.* FROM invoice, unnest($5::int[], $6::int[]) given RETURNING *)
  SELECT id, quantity, (SELECT name FROM tracks WHERE id = track_id), invoice_id, (SELECT name FROM customers WHERE id = $4)
  FROM line ORDER BY id`)

export async function Graph({ data: { reference, customerId, address, lines } }) {
  const { street, city } = address.create
  const rows = await graph(street, city, reference, customerId, ...columns(lines.create, 'trackId', 'quantity'))
  return {
    createInvoice: {
      id: rows[0][3],
      reference,
      customer: { name: rows[0][4] },
      address: { city },
      lines: rows.map(([id, quantity, name]) => ({ id, quantity, track: { name } })),
    },
  }
}

const bulk = prepare(`
  INSERT INTO plays (track_id, device, seconds) SELECT * FROM unnest($1::int[], $2::text[], $3::int[]) RETURNING id, seconds`)

export const Bulk = async ({ data }) => ({
  createPlays: (await bulk(...columns(data, 'trackId', 'device', 'seconds'))).map(([id, seconds]) => ({ id, seconds })),
})

const RETURNING = 'RETURNING id, owner_id, title, priority'

function one([found]) {
  if (!found) throw new Error('No such row.')
  const [id, ownerId, title, priority] = found
  return { row: { id, ownerId, title, priority } }
}

const insertInto = (table) =>
  prepare(`INSERT INTO ${table} (owner_id, title, priority) VALUES ($1, $2, $3) ${RETURNING}`)

const createTask = insertInto('tasks')
const updateTask = prepare(`UPDATE tasks SET title = $2, priority = $3 WHERE id = $1 ${RETURNING}`)
const deleteTask = prepare(`DELETE FROM tasks WHERE id = $1 ${RETURNING}`)

export const CreateTask = async ({ data }) => one(await createTask(data.ownerId, data.title, data.priority))
export const UpdateTask = async ({ id, data }) => one(await updateTask(id, data.title, data.priority))
export const DeleteTask = async ({ id }) => one(await deleteTask(id))

const createReminder = insertInto('reminders')
const updateReminder = prepare(
  `UPDATE reminders SET title = $3, priority = $4 WHERE id = $1 AND owner_id = $2 ${RETURNING}`,
)
const deleteReminder = prepare(`DELETE FROM reminders WHERE id = $1 AND owner_id = $2 ${RETURNING}`)

export async function CreateReminder({ data }, { sub }) {
  if (data.ownerId !== Number(sub)) throw new Error('Only its owner may create a reminder.')
  return one(await createReminder(data.ownerId, data.title, data.priority))
}
export const UpdateReminder = async ({ id, data }, { sub }) =>
  one(await updateReminder(id, sub, data.title, data.priority))
export const DeleteReminder = async ({ id }, { sub }) => one(await deleteReminder(id, sub))
