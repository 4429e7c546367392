import fs from 'node:fs'
import { beforeAll, describe, expect, it } from 'vitest'
import config from '../../heirloom.config.ts'
import { seed } from '../../prisma/seed/index.ts'
import { dialects, useGateway } from '../support/index.ts'
import { leavesOf, values } from '../support/queries.ts'

const schema = fs.readFileSync('prisma/schema.prisma', 'utf8')
const examples = config.graphiql.tabs
  .filter((text) => !/^subscription/m.test(text))
  .map((text) => [/^(?:query|mutation) (\w+)/m.exec(text)[1], text])
const manual = ['reading', 'inheritance', 'relations'].flatMap((page) =>
  [...fs.readFileSync(`docs/${page}.md`, 'utf8').matchAll(/```graphql\n([^`]+)```/g)].map(([, text], index) => [
    `${page} ${index + 1}`,
    text,
  ]),
)

describe.each(dialects)('the demo on %s', (dialect) => {
  const api = useGateway({ dialect, extend: config.extend, schema: schema.replace('"sqlite"', `"${dialect}"`) })
  const counts = () =>
    values(
      api,
      '{ partiesAggregate { count } itemsAggregate { count } lotsAggregate { count } paymentsAggregate { count } }',
    )
  beforeAll(() => seed(api.gateway.prisma))

  it('has rows of every type', async () => {
    const types = await values(
      api,
      '{ parties { __typename } items { __typename } payments { __typename } notes { subject { __typename } } }',
    )
    expect([...new Set(types)].sort().join(' ')).toBe(
      'Auction Auctioneer BankTransfer CardPayment Firm Furniture Painting PlainPerson Sculpture',
    )
  })

  it('is seeded only once', async () => {
    const before = await counts()
    expect(await seed(api.gateway.prisma)).toBe(false)
    expect(await counts()).toEqual(before)
  })

  it('starts with rollups that match their rows', async () => {
    const sum = 'lotsAggregate { sum { hammerPrice } }'
    const { auctions, invoices } = await api.data(`{ auctions { total: takings ${sum} } invoices { total ${sum} } }`)
    const rows = [...auctions, ...invoices]
    expect(rows.map((row) => row.total)).toEqual(rows.map((row) => row.lotsAggregate.sum.hammerPrice))
  })

  it('computes its own fields and query as the generated ones would', async () => {
    const sold = 'lotsAggregate(where: { hammerPrice: { isNull: false } }) { count }'
    const data = await api.data(`{
      auctions { sellThrough all: lotsAggregate { count } sold: ${sold} }
      parties(first: 50) { name email mailbox }
      bargains(first: 5) { id }
      lots(where: { hammerPrice: { isNull: false } }, orderBy: { hammerPrice: ASC }) { id estimate hammerPrice }
    }`)
    for (const { sellThrough, all, sold } of data.auctions) expect(sellThrough).toBe(sold.count / all.count)
    for (const { name, email, mailbox } of data.parties) expect(mailbox).toBe(`"${name}" <${email}>`)
    const cheap = data.lots.filter((lot) => Number(lot.hammerPrice) < Number(lot.estimate)).slice(0, 5)
    expect(cheap).toHaveLength(5)
    expect(data.bargains).toEqual(cheap.map(({ id }) => ({ id })))
  })

  it('computes its fields for a row in the change feed, and for one as it was', async () => {
    const { changesCursor } = await api.data('{ changesCursor }')
    await api.data('mutation { updateParty(by: { id: 2 }, data: { name: "A", email: "a@example.com" }) { id } }')
    const { changes } = await api.data(`{ changes(after: "${changesCursor}") { node { ... on Party { mailbox } } } }`)
    expect(changes).toEqual([{ node: { mailbox: '"A" <a@example.com>' } }])
    const { party } = await api.data('{ party(by: { id: 2 }, asOf: "2020-01-01") { name email mailbox } }')
    expect([party.name === 'A', party.mailbox]).toEqual([false, `"${party.name}" <${party.email}>`])
  })

  it('revises the estimates of unsold lots only', async () => {
    const [{ auctionId }] = (await api.data('{ lots(where: { hammerPrice: null }, first: 1) { auctionId } }')).lots
    const lots = async () =>
      (await api.data(`{ auction(by: { id: ${auctionId} }) { lots { estimate hammerPrice } } }`)).auction.lots
    const expected = (await lots()).map((lot) =>
      lot.hammerPrice ? lot : { ...lot, estimate: String(lot.estimate * 2) },
    )
    const revise = (percent) =>
      `mutation { reviseEstimates(auctionId: ${auctionId}, percent: ${percent}) { estimate hammerPrice } }`
    expect((await api.data(revise(100))).reviseEstimates).toEqual(expected.filter((lot) => !lot.hammerPrice))
    expect(await api.errorCode(revise(-100))).toBe('BAD_USER_INPUT')
    expect(await lots()).toEqual(expected)
  })

  it.each([...examples, ...manual])('has something to show for the example %s', async (_, text) => {
    for (const field of Object.values(await api.data(text))) expect(leavesOf(field).filter(Boolean)).not.toEqual([])
  })
})
