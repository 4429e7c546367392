// @module-tag slow
// For a longer search:  HEIRLOOM_TEST_ROUNDS=50 npx vitest run random-schemas
// For one schema:       HEIRLOOM_TEST_SEED=7 npx vitest run random-schemas
import { describe, expect, test } from 'vitest'
import { ANNOTATION_NAMES } from '../../src/model/annotations/catalog.ts'
import { rounds } from '../fixtures/random/values.ts'
import { dialects } from '../support/index.ts'
import { FEATURES, NO_BEARING_ON_WRITES } from './features/index.ts'
import { HIERARCHY_ANNOTATIONS } from './hierarchies.ts'
import { KINDS } from './operations.ts'
import { prismaText } from './prisma-text.ts'
import { type Outcome, run, schemaFor } from './run.ts'

const SCHEMAS = 4
const OPERATIONS = 60
const chosen = process.env.HEIRLOOM_TEST_SEED

/** Each database gets schemas of its own, with every strategy among them. */
const seedsFor = (dialect: string) =>
  Array.from({ length: rounds(SCHEMAS) }, (_, index) => index + (dialect === 'sqlite' ? 1 : 100_001))

test('every annotation is drawn into some schema, or has no bearing on writes', () => {
  const claimed = [...HIERARCHY_ANNOTATIONS, ...FEATURES.flatMap(({ annotations }) => annotations)]
  expect([...claimed, ...NO_BEARING_ON_WRITES].sort()).toEqual(ANNOTATION_NAMES.toSorted())

  const texts = Array.from({ length: 100 }, (_, seed) => prismaText(schemaFor(seed).blueprint, 'sqlite')).join('\n')
  expect(claimed.filter((name) => !new RegExp(`@api\\.${name}\\b`).test(texts))).toEqual([])
})

describe.each(dialects)('random writes to random schemas, on %s', (dialect) => {
  test('keep every invariant, and a refusal changes and reveals nothing', { timeout: rounds(180_000) }, async () => {
    if (chosen) return void (await run(dialect, Number(chosen), rounds(OPERATIONS)))
    const outcomes: Outcome[] = []
    for (const seed of seedsFor(dialect)) outcomes.push(...(await run(dialect, seed, OPERATIONS)))

    const changed = outcomes.filter(({ result }) => result === 'changed')
    const refused = outcomes.filter(({ message }) => message)
    expect(changed.length).toBeGreaterThan(outcomes.length * 0.35)
    expect(refused.length).toBeGreaterThan(outcomes.length * 0.15)
    expect(new Set(refused.map(({ result }) => result)).size).toBeGreaterThan(3)
    const paths = new Set(changed.flatMap((outcome) => outcome.paths))
    expect([...KINDS, 'several fields'].filter((kind) => !paths.has(kind))).toEqual([])
    expect([...paths].filter((path) => path.startsWith('to ')).length).toBeGreaterThan(10)
  })
})
