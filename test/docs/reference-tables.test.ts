// The manual's tables list what the source has.
import fs from 'node:fs'
import { expect, it } from 'vitest'
import { DEFAULT_LIMITS } from '../../src/server/limits/limits.ts'

const read = (file) => fs.readFileSync(new URL(`../../${file}`, import.meta.url), 'utf8')
const namesIn = (file, pattern) => [...read(file).matchAll(pattern)].map(([, name]) => name)

it.each([
  ['options', 'configuration', namesIn('src/server/config/validate.ts', /^ {2}(\w+): /gm)],
  ['limits', 'errors', Object.keys(DEFAULT_LIMITS)],
  ['error codes', 'errors', namesIn('src/model/errors.ts', /\| '([A-Z_]+)'/g)],
  ['flags', 'commands', namesIn('src/cli/main.ts', /new Option\(\s*'(--[a-z-]+)/g)],
  ['commands', 'commands', namesIn('src/cli/main.ts', /command\(\s*'(\w+)'/g)],
])('all the %s are in docs/%s.md', (_, page, names) => {
  const firstCells = namesIn(`docs/${page}.md`, /^\| (.*?) \| /gm).join()
  expect(names.length).toBeGreaterThan(5)
  expect(names.filter((name) => !new RegExp(`\`${name}[\`. ]`).test(firstCells))).toEqual([])
})
