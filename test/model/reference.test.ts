import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { ANNOTATION_NAMES } from '../../src/model/annotations/catalog.ts'
import { compileModel } from '../../src/model/compile.ts'
import { plainLines } from '../../src/model/text.ts'
import { checkFilters } from '../../src/sql/filter/annotations.ts'

const page = plainLines(readFileSync(new URL('../../docs/annotations.md', import.meta.url), 'utf8'))

describe('the annotation reference', () => {
  it('has a section for every annotation', () => {
    const sections = [...page.matchAll(/^### `(\w+)`$/gm)].map(([, name]) => name)
    expect(sections.sort()).toEqual(ANNOTATION_NAMES.toSorted())
  })

  it.each(['sqlite', 'postgresql'])('has examples that compile cleanly for %s', (provider) => {
    const examples = [...page.matchAll(/```prisma\n(.*?)```/gs)]
    expect(examples.length).toBeGreaterThan(0)
    for (const [, text = ''] of examples) {
      const model = compileModel([['example.prisma', text]], { provider })
      expect([...model.warnings, ...checkFilters(model)], text).toEqual([])
    }
  })
})
