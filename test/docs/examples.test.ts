// @module-tag slow
import { describe, test } from 'vitest'
import { dialects } from '../support/index.ts'
import { examples, read } from './markdown.ts'
import { runPage } from './run.ts'

describe.each(dialects)("the manual's examples on %s", (dialect) => {
  for (const page of examples) test(page, () => runPage(read(page), dialect), 180_000)
})
