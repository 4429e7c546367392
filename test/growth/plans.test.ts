import { describe, expect, it } from 'vitest'
import { dialects } from '../support/index.ts'
import { atSizes, numbers, startCounted, workOf } from './support.ts'

const schema = `
model Queue {
  id Int @id
  jobs Job[]
  /// @api.through(job, as: watchedJobs)
  watches Watch[]
}
model Watch {
  queueId Int
  queue Queue @relation(fields: [queueId], references: [id])
  jobId Int
  job Job @relation(fields: [jobId], references: [id])
  @@id([queueId, jobId])
}
model Job {
  id Int @id
  status String
  batch Int
  queueId Int
  stage Int @default(0)
  queue Queue @relation(fields: [queueId], references: [id])
  watches Watch[]
  @@index([status])
  @@index([batch])
  @@index([stage, id])
  @@index([queueId])
}`

const start = (size: number) =>
  startCounted({
    schema,
    seed: `insert into "Queue" values (1), (2);
      ${numbers(size)} insert into "Job"
      select i, case when i > ${size - 3} then 'new' else 'done' end, i / 4, case when i > ${size - 3} then 2 else 1 end, i % 5 from n;
      insert into "Watch" select 1 + id % 2, id from "Job"`,
  })

describe.runIf(dialects.includes('postgresql'))('plans on postgresql', () => {
  it('finds a rare value by its index, however often a common one was asked for', async () => {
    const cases = [
      ['query ($v: String) { jobs(where: { status: { equals: $v } }, first: 10) { id } }', 'done', 'new'],
      ['query ($v: Int!) { queue(by: { id: $v }) { jobs(first: 10) { id } } }', 1, 2],
      ['query ($v: Int) { jobs(where: { batch: { gte: $v } }, first: 10) { id } }', 0, 1e6],
    ] as const
    await atSizes([3000, 12_000], start, async (api) => {
      for (const [query, common, rare] of cases) {
        for (let run = 0; run < 12; run++) await api.data(query, { variables: { v: common } })
        expect((await workOf(api, query, { variables: { v: rare } })).rows, query).toBeLessThan(20)
      }
    })
  })

  it('keeps one plan for a lookup by key, for an even column and for what one index gives in order', async () => {
    const queries = [
      '{ job(by: { id: 7 }) { status } }',
      '{ jobs(where: { id: { equals: 7 }, status: { equals: "done" } }) { id } }',
      '{ jobs(where: { batch: { equals: 7 } }) { id } }',
      '{ jobs(where: { id: { gt: 7 } }, first: 3) { id } }',
      '{ queue(by: { id: 1 }) { watchedJobs(first: 3) { id } } }',
      '{ jobs(where: { stage: { equals: 1 } }, first: 3) { id } }',
    ]
    await atSizes([3000], start, async (api) => {
      for (const query of queries) {
        for (let run = 0; run < 9; run++) await api.data(query)
        const { sql } = (await api.run(query)).extensions.sql.at(-1)
        const plans = 'select custom_plans, generic_plans from pg_prepared_statements where statement = $1'
        expect(await api.database.query(plans, [sql]), query).toEqual([['5', '5']])
      }
    })
  })
})
