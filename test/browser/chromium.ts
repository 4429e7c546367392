import fs from 'node:fs'
import path from 'node:path'
import { type Browser, chromium, type Page } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest'

export const executablePath = (process.env.PATH ?? '')
  .split(path.delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)))
  .find((file) => fs.existsSync(file))

/** Gives a way to open pages. A test fails if its page has an error, or asks for anything beyond its own origin. */
export function useChromium() {
  let browser: Browser
  beforeAll(async () => {
    const args = ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1']
    browser = await chromium.launch({ executablePath, args })
  })
  afterAll(() => browser?.close())

  return async (url: string) => {
    const context = await browser.newContext({ viewport: { width: 1360, height: 760 } })
    const problems: string[] = []
    context.setDefaultTimeout(60_000)
    context.on('weberror', (problem) => problems.push(problem.error().message))
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url())
      if (protocol !== 'data:' && origin !== new URL(url).origin) problems.push(request.url())
    })
    onTestFinished(async () => {
      await context.close()
      expect(problems).toEqual([])
    })
    const page = await context.newPage()
    await page.goto(url)
    return page
  }
}

/** Into the folder that HEIRLOOM_SCREENSHOTS names, if it is set. */
export async function screenshot(page: Page, name: string) {
  const folder = process.env.HEIRLOOM_SCREENSHOTS
  if (folder) await page.screenshot({ path: path.join(folder, `${name}.png`) })
}
