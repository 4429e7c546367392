// @module-tag slow
import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'

const folder = new URL('../../../shared/data/chinook/', import.meta.url)
const read = (name) => fs.readFileSync(new URL(name, folder), 'utf8')

describe.skipIf(!fs.existsSync(folder)).each(dialects)('Chinook, from ../shared/data, on %s', (dialect) => {
  const api = useGateway({ dialect, schema: () => read(`${dialect}.prisma`), ddl: () => read(`${dialect}.sql`) })

  it('sums the invoice totals exactly', async () => {
    expect(await values(api, '{ invoicesAggregate { count sum { total } } }')).toEqual([412, '2328.6'])
  })

  it('sums each group exactly', async () => {
    const sums = await values(api, '{ invoicesGroups(by: customerId) { sum { total } } }')
    const cents = new Array(59).fill(0)
    for (const { customerId, total } of (await api.data('{ invoices { customerId total } }')).invoices)
      cents[customerId - 1] += Math.round(total * 100)
    expect(sums).toEqual(cents.map((sum) => String(sum / 100)))
  })
})
