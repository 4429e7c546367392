// @module-tag slow
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { type Browser, chromium, type Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { diagramPage } from '../../src/diagram/page.ts'
import { scratch } from '../support/index.ts'
import { compile, HOSTILE, large, SHOP } from './schemas.ts'

const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file))

test("the page carries users' text as data that cannot end its element", () => {
  const data = /id="outline">(.*?)<\/script>/s.exec(diagramPage(compile(SHOP)))?.[1] ?? ''
  expect(data).not.toContain('<')
  expect(JSON.parse(data).boxes[0]).toMatchObject({ name: 'Party', description: HOSTILE })
})

describe.skipIf(!executablePath)('the diagram page in Chromium', () => {
  let browser: Browser
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] })
  }, 30_000)
  afterAll(() => browser?.close())

  async function open(schema: string, hash = '') {
    const url = pathToFileURL(path.join(scratch({ 'page.html': diagramPage(compile(schema)) }), 'page.html')).href
    const page = await browser.newPage({ viewport: { width: 1400, height: 800 } })
    const problems: string[] = []
    page.on('pageerror', (error) => problems.push(error.message))
    page.on('console', (message) => problems.push(message.text()))
    page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()))
    onTestFinished(async () => {
      await page.close()
      expect(problems).toEqual([])
    })
    await page.goto(url + hash)
    return page
  }
  const drawn = async (page: Page) => (await page.locator('#scene .name').allTextContents()).sort()

  test('a click focuses on a type, its family and its neighbours; descriptions stay text', async () => {
    const page = await open(SHOP)
    expect(await drawn(page)).toHaveLength(11)
    await page.click('#scene a[href="#Person"]')
    await expect.poll(() => drawn(page)).toEqual(['Order', 'Party', 'Person'])
    expect(await page.textContent('#details')).toContain(HOSTILE)
    expect([await page.title(), await page.locator('img').count()]).toEqual(['Heirloom diagram', 0])
  })

  test('dragging pans without clicking, and the wheel zooms', async () => {
    const page = await open(SHOP)
    const place = async () => (await page.locator('#scene a[href="#Tag"]').boundingBox()) ?? { x: 0, y: 0, width: 0 }
    const before = await place()
    await page.mouse.move(before.x + 10, before.y + 10)
    await page.mouse.down()
    await page.mouse.move(before.x - 90, before.y + 10, { steps: 3 })
    await page.mouse.up()
    expect((await place()).x).toBeCloseTo(before.x - 100, -1)
    expect(page.url()).not.toContain('#')
    await page.mouse.wheel(0, -300)
    await expect.poll(async () => (await place()).width).toBeGreaterThan(before.width * 1.5)
  })

  test('a large model opens on one type, and is searched by field', async () => {
    const page = await open(large(300))
    expect(await drawn(page)).toHaveLength(19)
    expect(await page.textContent('#more')).toBe('Show 281 more neighbours')
    await page.fill('#search', 'LABEL299')
    await page.press('#search', 'Enter')
    await expect.poll(() => page.textContent('#heading')).toContain('Part299')
  })

  test('the whole of a large model shows the lines of the type pointed at', async () => {
    const page = await open(large(300), '#*')
    expect(await drawn(page)).toHaveLength(300)
    expect(await page.locator('#scene .line:visible').count()).toBe(0)
    await page.hover('#scene a[href="#Part299"]')
    expect(await page.locator('#scene .line:visible').count()).toBe(3)
  })
})
