import { describe, expect, it } from 'vitest'
import { inserts } from '../fixtures/rows.ts'
import { useGateway } from '../support/index.ts'
import { paginateBothWays, sqlOf, values } from '../support/queries.ts'

const THIRD = '0.333333333333333333333333333'
const ascending = [
  '-100',
  '-9.55',
  '-9.5',
  '-0.05',
  '0',
  '0.05',
  `${THIRD}3`,
  `${THIRD}4`,
  '9',
  '9.5',
  '10',
  '10',
  '100',
]
const stored = [
  '10.0',
  '-9.5',
  `${THIRD}4`,
  '100',
  '0.0',
  '-100',
  '9',
  `${THIRD}3`,
  '-0.05',
  '10',
  '5E-2',
  '9.50',
  '-9.55',
]

describe('numbers that SQLite stores as text', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: `
      /// @api.implements(Priced)
      model Fee {
        id     Int      @id
        price  Decimal?
        serial BigInt?
        weight Decimal?
        shopId Int?
        shop   Shop?    @relation(fields: [shopId], references: [id])
      }
      /// @api.implements(Priced)
      model Shop {
        id    Int      @id
        price Decimal?
        fees  Fee[]
      }`,
    ddl: `CREATE TABLE Fee (id INTEGER PRIMARY KEY, price TEXT, serial VARCHAR(20), weight DECIMAL, shopId INTEGER);
      CREATE INDEX by_weight ON Fee (weight);
      CREATE TABLE Shop (id INTEGER PRIMARY KEY, price DECIMAL);`,
    seed: inserts({
      Shop: [{ id: 1, price: 9.25 }],
      Fee: [...stored, null].map((price, id) => ({ id, price, serial: String(id), weight: id, shopId: 1 })),
    }),
  })

  it('sorts and pages them as numbers, to the last digit', async () => {
    const args = 'orderBy: { price: ASC }'
    expect(await values(api, `{ fees(${args}) { price } }`)).toEqual([...ascending, null])
    expect(await paginateBothWays(api, { field: 'feesConnection', args, select: 'price' })).toEqual([
      ...ascending,
      null,
    ])
    expect(await values(api, '{ shops { fees(first: 2, orderBy: { serial: DESC }) { serial } } }')).toEqual([
      '13',
      '12',
    ])
  })

  it("sorts them among an interface's ordinary numbers", async () => {
    const args = 'where: { price: { gte: 9 } }, orderBy: { price: DESC }'
    expect(await paginateBothWays(api, { field: 'pricedsConnection', args, select: 'price' })).toEqual(
      '100 10 10 9.5 9.25 9'.split(' '),
    )
  })

  it('gives their least and greatest, and groups them, by value', async () => {
    const extremes = '{ feesAggregate(where: { price: { lt: 1 } }) { min { price } max { price serial } } }'
    expect(await values(api, extremes)).toEqual(['-100', `${THIRD}4`, '12'])
    const groups = `{ feesGroups(by: price, having: { key: { price: { gt: 9 } }, max: { serial: { notIn: [3] } } }) {
      key { price } count } }`
    expect(await values(api, groups)).toEqual(['9.5', 1, '10', 2])
  })

  it('still sorts an ordinary Decimal by its index', async () => {
    const sql = await sqlOf(api, '{ fees(first: 2, orderBy: { weight: ASC_NULLS_FIRST }) { id } }')
    expect(String(await api.database.query(`EXPLAIN QUERY PLAN ${sql}`, []))).toMatch(/INDEX by_weight/)
  })
})
