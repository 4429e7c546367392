// @module-tag slow
import { expect, it, onTestFinished } from 'vitest'
import { createDatabase, serve } from '../support/index.ts'
import { demoDatabase, operationsOf, runExample } from './run.ts'

async function stopping<T extends { stop(): unknown }>(starting: Promise<T>) {
  const started = await starting
  onTestFinished(async () => void (await started.stop()))
  return started
}

it('the stitched example answers from two databases and a hand-written service', { timeout: 180_000 }, async () => {
  const service = async (name, dialect, ...flags) => {
    const db = await createDatabase(dialect)
    onTestFinished(db.drop)
    return stopping(
      serve(['dev', '--stitching', '--schema', `examples/stitched/${name}.prisma`, '--db', db.url, ...flags]),
    )
  }
  const [warehouse, catalogue] = await Promise.all([
    service('warehouse', 'postgresql', '--prefix', 'Warehouse'),
    service('catalogue', 'sqlite'),
  ])
  const graph = await stopping(runExample('stitched', [warehouse.url, catalogue.url]))
  const [fill, ask] = operationsOf('stitched')
  await graph.data(fill)
  expect((await graph.data(ask)).products).toEqual([
    { title: 'Moby-Dick', pages: 635, copies: 3, shelf: { label: 'A1' }, reviews: [{ stars: 5 }, { stars: 4 }] },
    { title: 'Blue Train' },
  ])
})

it('the federated example joins the demo to two subgraphs', { timeout: 180_000 }, async () => {
  const house = await stopping(serve(['--federation', '--db', (await demoDatabase()).url]))
  const graph = await stopping(runExample('federated', [house.url]))
  const { auction, a, b } = await house.data(`
    { auction(by: { id: 1 }) { title auctioneer { name } } a: party(by: { id: 1 }) { ...P } b: party(by: { id: 20 }) { ...P } }
    fragment P on Party { __typename name ... on Auctioneer { licence } }`)
  const { nowShowing, partiesWithCredit } = await graph.data(operationsOf('federated')[0])
  expect(nowShowing).toMatchObject({
    ...auction,
    streamPath: '/live/1',
    auctioneer: { ...auction.auctioneer, creditLimit: expect.any(Number) },
  })
  expect(partiesWithCredit).toEqual([
    { ...a, creditLimit: 5000 },
    { ...b, creditLimit: 25_000 },
  ])
})
