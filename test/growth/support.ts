import { expect } from 'vitest'
import { type Api, type Setup, startGateway } from '../support/index.ts'

/** A table `n` of the numbers `i` from 1 to `count`, for an insert on either database. */
export const numbers = (count: number) =>
  `with recursive n(i) as (select 1 union all select i + 1 from n where i < ${count})`

/** What PostgreSQL has read for the gateway, which must have one connection. */
async function totals(api: Api) {
  await api.database.query('select pg_stat_force_next_flush()', [])
  const [cells] = await api.database.query(
    `select (select sum(seq_tup_read) from pg_stat_user_tables) + (select sum(idx_tup_read) from pg_stat_user_indexes),
      (select sum(heap_blks_hit + heap_blks_read + idx_blks_hit + idx_blks_read) from pg_statio_user_tables)`,
    [],
  )
  return { rows: Number(cells[0]), buffers: Number(cells[1]) }
}

export async function workOf(api: Api, query: string, options = {}) {
  const before = await totals(api)
  const { data, errors } = await api.run(query, options)
  expect(errors, query).toBeUndefined()
  const after = await totals(api)
  return { data, rows: after.rows - before.rows, buffers: after.buffers - before.buffers }
}

export const startCounted = ({ seed, ...setup }: Omit<Setup, 'dialect'>) =>
  startGateway({
    ...setup,
    dialect: 'postgresql',
    seed: `${seed}; analyze`,
    via: (url) => `${url}${url.includes('?') ? '&' : '?'}connection_limit=1`,
  })

/** What `measure` gives for each size. */
export async function atSizes<T>(
  sizes: number[],
  start: (size: number) => Promise<Api>,
  measure: (api: Api, size: number) => Promise<T>,
) {
  const results: T[] = []
  for (const size of sizes) {
    const api = await start(size)
    results.push(await measure(api, size).finally(() => api.close()))
  }
  return results
}
