// @module-tag slow
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest'
import { demoDatabase, runExample } from '../examples/run.ts'
import { serve, type TestDatabase } from '../support/index.ts'
import { executablePath, screenshot, useChromium } from './chromium.ts'

/** The editor shows spaces as no-break ones. */
const result = async (page: Page) => (await page.locator('.result-window').innerText()).replace(/\s+/g, ' ')
const run = (page: Page) => page.click('.graphiql-execute-button')

async function choose(page: Page, name: string) {
  await page.locator('.graphiql-tab-button', { hasText: name }).click()
  await page.locator('.graphiql-query-editor', { hasText: name }).waitFor()
  // GraphiQL takes note of the editor's operation a moment later.
  await page.waitForFunction((name) => new URL(location.href).searchParams.get('query')?.includes(name), name)
}

describe.skipIf(!executablePath)('in Chromium', { timeout: 180_000 }, () => {
  const open = useChromium()
  let db: TestDatabase
  let dev: Awaited<ReturnType<typeof serve>>
  beforeAll(async () => {
    db = await demoDatabase()
    dev = await serve(['dev', '--db', db.url])
  })
  afterAll(() => dev?.stop())

  async function openGraphiQL() {
    const page = await open(dev.url)
    await page.locator('.graphiql-query-editor', { hasText: 'MixedList' }).waitFor()
    return page
  }

  it("GraphiQL shows each tab's result, and its SQL in a panel", async () => {
    const page = await openGraphiQL()
    await choose(page, 'TopConsignors')
    const answered = page.waitForResponse((response) => !!response.request().postData()?.includes('TopConsignors'))
    await run(page)
    const { data, extensions } = await (await answered).json()
    await expect.poll(() => result(page)).toContain(Object.values(data)[0][0].name)

    const panel = page.locator('.heirloom-sql')
    expect(await panel.locator('> summary').innerText()).toMatch(
      new RegExp(`${extensions.sql.length} statements, [\\d.]+ ms`),
    )
    expect(await panel.locator('.rows').allInnerTexts()).toEqual(extensions.sql.map(({ rows }) => `${rows} rows`))
    await panel.locator('.statement summary').first().click()
    const squeezed = (text) => text.replace(/\s+/g, '')
    expect(squeezed(await panel.locator('pre').first().innerText())).toBe(squeezed(extensions.sql[0].sql))
    await screenshot(page, 'graphiql')

    await choose(page, 'Payments')
    await panel.waitFor({ state: 'detached' })
    await choose(page, 'TopConsignors')
    await panel.waitFor()
    await page.getByRole('button', { name: /Documentation Explorer/ }).click()
    await page.locator('.graphiql-doc-explorer', { hasText: 'Auctioneer' }).waitFor()
  })

  it('GraphiQL runs a subscription until it is stopped', async () => {
    const page = await openGraphiQL()
    await choose(page, 'Watch')
    const opened = page.waitForResponse((response) => response.headers()['content-type'].includes('event-stream'))
    await run(page)
    const stream = (await opened).request()
    for (const [version, title] of ['First title', 'Second title'].entries()) {
      await dev.data(
        `mutation { updateItem(by: { id: 1 }, version: ${version + 1}, data: { title: "${title}" }) { id } }`,
      )
      await expect.poll(() => result(page)).toContain(title)
    }
    expect(await result(page)).not.toContain('"sql"')
    await screenshot(page, 'subscription')
    const closed = page.waitForEvent('requestfailed', (request) => request === stream)
    await run(page)
    await closed
  })

  it('the diagram page draws the demo', async () => {
    const page = await open(new URL('/diagram', dev.url).href)
    await page.locator('#scene a[href="#Auctioneer"]').waitFor()
    await screenshot(page, 'diagram')
    await page.click('#scene a[href="#Painting"]')
    await page.locator('#details', { hasText: 'medium' }).waitFor()
  })

  it('the example page pages through mixed items, and saves a graph or nothing', async () => {
    const example = await runExample('web', [], { DATABASE_URL: db.url })
    onTestFinished(async () => void (await example.stop()))
    const page = await open(example.url)
    const column = (place) => page.locator(`td:nth-child(${place})`).allInnerTexts()
    const { items } = await dev.data(
      '{ items(first: 16, orderBy: { id: DESC }) { __typename title ... on Artwork { artist } } }',
    )
    await page.click('#more')
    await expect.poll(() => column(2)).toEqual(items.map(({ title }) => title))
    expect(await column(1)).toEqual(items.map(({ __typename }) => __typename))
    expect(new Set(await column(1)).size).toBe(3)
    expect(await column(3)).toEqual(items.map(({ artist }) => expect.stringContaining(artist ?? '')))

    const form = { title: '<b>Dunes</b>', artist: 'R. Oak', amount: '-1', owner: 'New Owner', email: 'new@example.com' }
    for (const [name, value] of Object.entries(form)) await page.fill(`[name=${name}]`, value)
    await page.click('[type=submit]')
    await page.locator('#status', { hasText: 'amount' }).waitFor()
    const owner = '{ party(by: { email: "new@example.com" }) { consignments { title valuation { amount } } } }'
    expect(await dev.data(owner)).toEqual({ party: null })

    await page.fill('[name=amount]', '1200')
    await page.click('[type=submit]')
    await page.locator('#status', { hasText: 'Saved' }).waitFor()
    const first = () => page.locator('tbody tr').first().locator('td').allInnerTexts()
    await expect.poll(first).toEqual(['Painting', '<b>Dunes</b>', 'R. Oak, oil on canvas', 'New Owner', '€1,200'])
    expect((await dev.data(owner)).party.consignments).toEqual([
      { title: '<b>Dunes</b>', valuation: { amount: '1200' } },
    ])
    await screenshot(page, 'example')
  })
})
