// The data, as statements that both databases run. It is the same on every run.

export const SMALL = 100_000
export const LARGE = 1_000_000

/** How many there are of each thing, where `rows` is the number of tracks, entries, notes and each hierarchy's rows. */
export const countsOf = (rows) => ({
  tracks: rows,
  albums: rows / 10,
  artists: rows / 50,
  labels: rows / 5000,
  playlists: rows / 100,
  owners: rows / 100,
  genres: 200,
  shops: 50,
  customers: 1000,
})

/** The tables that start empty and that the writes fill, children first. */
export const DATA_TABLES = ['plays', 'invoice_lines', 'invoices', 'addresses']
export const WRITTEN_TABLES = ['change_log', ...DATA_TABLES]

/** The tables of the one-row writes, which start with this many rows at either size. */
export const TASK_TABLES = ['tasks', 'reminders']
export const TASKS = 100_000
export const TASK_OWNERS = 200
export const ownerOfTask = (id) => 1 + (id % TASK_OWNERS)

/** True of a task that a workload created or updated, since none of them gives a priority of 0. */
export const WRITTEN_TASK = 'priority > 0'

const SUBTYPES = [
  { kind: 'car', column: 'seats', value: '2 + i % 6' },
  { kind: 'van', column: 'payload', value: '500 + i % 900' },
  { kind: 'bike', column: 'gears', value: '1 + i % 21' },
]

const DIALECTS = {
  postgresql: {
    numbers: (count) => `generate_series(1::bigint, ${count}) AS numbers(i)`,
    instant: (seconds) => `to_timestamp(${seconds})`,
  },
  sqlite: {
    numbers: (count) =>
      `(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count}) SELECT i FROM n)`,
    instant: (seconds) => `strftime('%Y-%m-%dT%H:%M:%f+00:00', ${seconds}, 'unixepoch')`,
  },
}

const insertMissingTasks = (provider, table) =>
  `INSERT INTO ${table} (id, owner_id, title, priority) SELECT i, 1 + i % ${TASK_OWNERS}, 'Task ' || i, 0
   FROM ${DIALECTS[provider].numbers(TASKS)} WHERE NOT EXISTS (SELECT 1 FROM ${table} WHERE id = i)`

/** Puts a table of tasks back to the rows that it started with. */
export const restoreTasks = (provider, table) => [
  `DELETE FROM ${table} WHERE ${WRITTEN_TASK}`,
  insertMissingTasks(provider, table),
]

export function insertStatements(provider, rows) {
  const { numbers, instant } = DIALECTS[provider]
  const count = countsOf(rows)
  const fill = (table, total, columns, where = 'true') =>
    `INSERT INTO ${table} (${Object.keys(columns)}) SELECT ${Object.values(columns)} FROM ${numbers(total)} WHERE ${where}`
  const named = (word) => ({ id: 'i', name: `'${word} ' || i` })

  // Prices are distinct, since the contestants break ties between tables differently.
  const vehicle = { ...named('Vehicle'), shop_id: `1 + i % ${count.shops}`, price: 'i * 7919 % 1000003' }
  const kind = `CASE i % 3 ${SUBTYPES.map(({ kind }, at) => `WHEN ${at} THEN '${kind}'`).join(' ')} END`
  const sparse = SUBTYPES.map(({ column, value }, at) => [column, `CASE WHEN i % 3 = ${at} THEN ${value} END`])

  return [
    fill('genres', count.genres, named('Genre')),
    fill('customers', count.customers, named('Customer')),
    fill('playlists', count.playlists, named('Playlist')),
    fill('artists', count.artists, { ...named('Artist'), label_id: `1 + i % ${count.labels}` }),
    fill('albums', count.albums, {
      id: 'i',
      title: `'The album numbered ' || i`,
      year: '1960 + i % 60',
      artist_id: '1 + (i - 1) / 5',
    }),
    fill('tracks', rows, {
      ...named('A track with the number'),
      composer: `CASE WHEN i % 7 > 0 THEN 'Composer "' || (i % 997) || '"' END`,
      milliseconds: '60000 + i * 7919 % 300000',
      bytes: '1000000 + i * 104729 % 9000000',
      explicit: 'i % 9 = 0',
      price: 'round(i % 3 + 0.99, 2)',
      released_at: instant('946684800 + i * 7919 % 700000000'),
      album_id: '1 + (i - 1) / 10',
      genre_id: `1 + i % ${count.genres}`,
    }),
    fill('entries', rows, { playlist_id: '1 + (i - 1) / 100', track_id: `1 + i * 7919 % ${rows}` }),
    fill('notes', rows, {
      id: 'i',
      owner_id: `1 + i % ${count.owners}`,
      title: `'Note ' || i`,
      body: `'Something to remember about the number ' || i`,
    }),
    ...TASK_TABLES.map((table) => insertMissingTasks(provider, table)),
    fill('single_vehicles', rows, { ...vehicle, kind, ...Object.fromEntries(sparse) }),
    fill('joined_vehicles', rows, { ...vehicle, kind }),
    ...SUBTYPES.flatMap(({ kind, column, value }, at) => [
      fill(`joined_${kind}s`, rows, { id: 'i', [column]: value }, `i % 3 = ${at}`),
      fill(`concrete_${kind}s`, rows, { ...vehicle, [column]: value }, `i % 3 = ${at}`),
    ]),
  ]
}
