// Annotations are fuzzed in test/model, cursors and node ids in test/read. These are the parsers before them.
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { SetupError } from '../../src/model/errors.ts'
import { token, useGateway } from '../support/index.ts'
import { GUARDED_NOTES, recorder, TWO_NOTES } from './support.ts'

const QUERY = `query Q($w: NoteWhere = { id: { in: [1, 2] } }, $n: Int) {
  a: notes(where: $w, first: $n) @skip(if: false) { ...F ... on Note { size } } __type(name: "Note") { fields { name } }
} fragment F on Note { id text }`
const PIECES = ['{', '}', '(', ')', '[', ']', '"', '"""', '#', '...', '...F', '$n', '$w', '@', ':', '\\', '\0', '1e999']

/** The text with a few pieces cut out or put in. */
const damaged = (text, pieces = PIECES) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(6), fc.constantFrom('', ...pieces)), { minLength: 1, maxLength: 3 })
    .map((edits) => edits.reduce((all, [at, cut, piece]) => all.slice(0, at) + piece + all.slice(at + cut), text))

describe('any request gets data or a coded error', () => {
  const { log, lines } = recorder()
  const api = useGateway({ dialect: 'sqlite', schema: GUARDED_NOTES, seed: TWO_NOTES, log })

  async function holdsFor(requests) {
    const property = fc.asyncProperty(requests, async ({ body, authorization = `Bearer ${token({ sub: 'ann' })}` }) => {
      const headers = { 'content-type': 'application/json', authorization }
      const response = await api.gateway.fetch('http://localhost/graphql', { method: 'POST', headers, body })
      const { data, errors = [] } = await response.json()
      expect(lines.splice(0).filter(({ level }) => level === 'error')).toEqual([])
      expect(response.status).toBeLessThan(500)
      expect(data ?? errors[0]).toBeDefined()
      for (const error of errors) expect(error.extensions?.code, error.message).toEqual(expect.any(String))
    })
    await fc.assert(property, { seed: 1, numRuns: 400 })
  }
  const json = (params) => ({ body: JSON.stringify(params) })

  it('with a damaged operation', () => holdsFor(damaged(QUERY).map((query) => json({ query }))))

  it('with a damaged body', () =>
    holdsFor(damaged(json({ query: '{ notes { id } }', variables: { a: [1.5, {}] } }).body).map((body) => ({ body }))))

  it('with parameters of any type', () => {
    const any = fc.jsonValue({ maxDepth: 2 })
    const query = fc.oneof(any, fc.constantFrom(QUERY, 'subscription { x }', 'mutation { __typename }', 'type A'))
    const params = { query, variables: any, operationName: any, extensions: any, documentId: any }
    return holdsFor(fc.record(params, { requiredKeys: [] }).map(json))
  })

  it('with filters of any shape', () => {
    const key = fc.constantFrom(
      'AND',
      'OR',
      'NOT',
      'id',
      'text',
      'size',
      'in',
      'not',
      'equals',
      '__proto__',
      'toString',
    )
    const { w } = fc.letrec((tie) => ({
      w: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(null, 1, 2 ** 53, 'a', '\ud800'),
        fc.array(tie('w'), { maxLength: 2 }),
        { weight: 4, arbitrary: fc.dictionary(key, tie('w'), { maxKeys: 2 }) },
      ),
    }))
    return holdsFor(fc.record({ w }).map((variables) => json({ query: QUERY, variables })))
  })

  it('with a damaged token, or signed claims of any type', () => {
    const signed = fc
      .record({ sub: fc.jsonValue(), exp: fc.jsonValue() }, { requiredKeys: [] })
      .map((claims) => token(claims))
    const tokens = fc.oneof(damaged(token({ sub: 'ann' }), ['.', '=', 'e30', 'A', ' ']), signed)
    return holdsFor(tokens.map((text) => ({ ...json({ query: QUERY }), authorization: `Bearer ${text}` })))
  })
})

it('reads any database URL, or refuses it, and shows its password in neither case', () => {
  const edgeCases = fc.string({ unit: fc.constantFrom(...'/?#@:%[]&= 1a'), maxLength: 4 })
  const property = fc.property(edgeCases, edgeCases, (before, after) => {
    let shown: string
    try {
      shown = parseDatabaseUrl(`postgresql://app:${before}hunter${after}@db.example.com:5432/app`).label
    } catch (error) {
      expect(error).toBeInstanceOf(SetupError)
      shown = error.message
    }
    expect(shown).not.toContain('hunter')
  })
  fc.assert(property, { seed: 1, numRuns: 2000 })
})
