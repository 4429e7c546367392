import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { ANNOTATION_NAMES } from '../../src/model/annotations/catalog.ts'
import { parseDocComment } from '../../src/model/annotations/parse.ts'
import { compileModel } from '../../src/model/compile.ts'
import type { Diagnostic } from '../../src/model/types.ts'
import { compile, entity, errorsOf, refuses, scalar, shown } from './support.ts'

const onField = (comment: string) => `model A { id Int @id; ${comment}; pin String }`
const onModel = (comment: string) => `${comment}\nmodel A { id Int @id; n Int }`

describe('comments', () => {
  it("become descriptions, with other tools' annotations left alone", () => {
    const model = compile(
      onField(
        "/// It's (mostly) secret.;/// @api.readonly;///;/// Ask help@api.example.com. @zod.min(1) @apiName X @api public",
      ),
    )
    expect(scalar(model, 'A.pin')).toMatchObject({
      readonly: true,
      description: "It's (mostly) secret.\n\nAsk help@api.example.com. @zod.min(1) @apiName X @api public",
    })
  })

  it.each([
    'model A { id Int @id; pin String /// @api.hidden; n Int }',
    'model A { id Int @id; /// The code. @api.hidden; // why; pin String; n Int }',
    'model A { id Int @id; /// @api.readonly @api.hidden(); pin String @default("// }"); n Int }',
  ])('attach to their field in %s', (schema) => {
    expect(shown(compile(schema), 'A')).toBe('id n')
  })

  it('may spread an annotation over lines, with claims and exact numbers', () => {
    const model = compile(
      onModel(`/// @api.allow([read, update], role: [a, "b)"],
        ///   where: { id: { in: [1, 1.5, 9007199254740993, 0.1234567890123456789012, $sub, word, null] } })
        /// Still "described`),
    )
    const { access, description } = entity(model, 'A')
    expect(description).toBe('Still "described')
    expect(access.read[0]?.roles).toEqual(['a', 'b)'])
    expect(access.update[0]?.where).toEqual({
      id: { in: [1, 1.5, '9007199254740993', '0.1234567890123456789012', { name: 'sub' }, 'word', null] },
    })
  })
})

describe('a typo never exposes a field', () => {
  it.each([
    '/// @ api.hidden',
    '/// @API.hidden',
    '/// @Api.Hidden',
    '/// @api hidden',
    '/// @api. hidden',
    '/// @api .hidden',
    '/// @api:hidden',
    '/// @api_hidden',
    '/// @api(hidden)',
    '/// @apihidden',
    '/// @@api.hidden',
    '/// api.hidden',
    '/// @aip.hidden',
    '/// @ap.hidden',
    '/// @api.hiden',
    '/// @api hiden',
    '/// secret@api.hidden',
    '// @api.hidden',
    '// @API.hidden',
    '/* @api.hidden */',
    '/** @api.hidden */',
    '/// @api.hidden;',
    '/// @api.hidden; @@index([id])',
    '/// @api.hidden(false)',
  ])('%s', (comment) => {
    expect(errorsOf(() => compile(onField(comment))).map((error) => error.location?.line)).toEqual([3])
  })

  it('whichever single character is lost or doubled', () => {
    const right = '/// @api.hidden'
    for (let at = 0; at < right.length; at++) {
      for (const typo of [right.slice(0, at) + right.slice(at + 1), right.slice(0, at + 1) + right.slice(at)]) {
        const errors = errorsOf(() => expect(shown(compile(onField(typo)), 'A'), typo).toBe('id'))
        expect(errors.length, typo).toBeLessThan(2)
      }
    }
  })

  refuses([
    ['an unknown annotation', onField('/// @api.readOnly'), 'readOnly', /Did you mean @api.readonly\?/],
    ['an unknown argument', onModel('/// @api.allow(read, roles: a)'), 'allow', /"roles".*Did you mean role\?/],
    ['an argument given twice', onModel('/// @api.allow(read, role: a, role: b)'), 'allow', /given twice/],
    ['a filter key given twice', onModel('/// @api.check({ n: { gt: 1 }, n: { lt: 9 } })'), 'check', /given twice/],
    ['a null argument', onModel('/// @api.allow(read, where: null)'), 'allow', /wrong kind/],
    ['an empty list', onModel('/// @api.allow(read, role: [])'), 'allow', /wrong kind/],
    ['a missing argument', onModel('/// @api.allow'), 'allow', /first argument is missing/],
    ['a second unnamed argument', onModel('/// @api.allow(read, admin)'), 'allow', /only the first/],
    ['an early parenthesis', onModel('/// @api.allow(read), role: admin)'), 'allow', /what follows/],
    ['arguments on the next line', onModel('/// @api.allow(read)\n/// role: admin'), 'allow', /what follows/],
    ['a rule that is commented out', onModel('/// // @api.allow(read)'), 'allow', /other text/],
    ['an open parenthesis', onModel('/// @api.allow(read\n// role: a)'), 'allow', /never closed/],
    ['a bad escape', onField('/// @api.validate(pattern: "\\d")'), 'validate', /backslash/],
    ['endless nesting', onModel(`/// @api.check(${'['.repeat(9999)})`), 'check', /deeper/],
    ['a repeat', onField('/// @api.name(a);/// @api.name(b)'), 'name(b)', /may not repeat/],
    ['the wrong place', onField('/// @api.history'), 'history', /cannot stand on a stored field/],
    ['one on an enum value', 'enum E { /// @api.hidden; A }', 'hidden', /enum value/],
    ['one above a blank line', '/// @api.hidden\n\nmodel A { id Int @id }', 'hidden', /attached to nothing/],
    ['one above a closing brace', 'model A { id Int @id; /// @api.hidden }', 'hidden', /attached to nothing/],
    [
      'one after a closing brace',
      'model A {\nid Int @id\n} /// @api.hidden\nmodel B { id Int @id }',
      'hidden',
      /nothing/,
    ],
    ['one at the end', 'model A { id Int @id }\n/// @api.hidden', 'hidden', /attached to nothing/],
    ['one on a generator', '/// @api.hidden\ngenerator g {\nprovider = "x"\n}', 'hidden', /attached to nothing/],
  ])
})

describe('any input gives a value or a located error', () => {
  const pieces = [...'()[]{}:,$"\\#@. \n'].concat([
    '"""',
    '@api.',
    'read',
    'where',
    'as',
    '1e999',
    '-',
    '__proto__',
    'é',
  ])
  const soup = fc.array(
    fc.oneof(fc.constantFrom(...pieces, ...ANNOTATION_NAMES), fc.string({ unit: 'binary', maxLength: 3 })),
  )

  it('in the parser', () => {
    fc.assert(
      fc.property(fc.constantFrom(...ANNOTATION_NAMES), soup, (name, rest) => {
        const lines = `@api.${name}(${rest.join('')}`.split('\n')
        const errors: Diagnostic[] = []
        const comments = lines.map((text, line) => ({ style: 'doc' as const, text, location: { file: 'f', line } }))
        const { annotations } = parseDocComment(comments, errors)
        expect(annotations.length + errors.length).toBeGreaterThan(0)
        for (const error of errors) expect(error).toMatchObject({ location: { file: 'f' }, hint: expect.any(String) })
      }),
      { seed: 1, numRuns: 3000 },
    )
  })

  it('in the passes, for well-formed annotations in any combination', () => {
    const type = fc.constantFrom('A', 'B', 'V', 'W', 'I')
    const name = fc.constantFrom('id', 'k', 'n', 'at', 'up', 'kids', 'b', 'a', 'as', 'x')
    const fill = (templates: string) =>
      fc
        .tuple(fc.constantFrom(...templates.split('|')), fc.infiniteStream(type), fc.infiniteStream(name))
        .map(([text, types, fields]) => text.replace(/[%~]/g, (hole) => (hole === '%' ? types : fields).next().value))
    const some = (templates: string) =>
      fc.array(fill(templates), { maxLength: 3 }).map((all) => all.map((text) => `/// @api.${text}\n`).join(''))
    const model = some(
      'variant(%)|variant(%, base: %)|discriminator(k)|base(%)|abstract|hidden|implements(%, base: %)|embed(~)|history|changeLog|name(%)|merge(x, of: [~], type: %)|oneOf(x, of: [~, ~])|link(~, to: [%, %], fields: [n], type: k, inverse: ~)|link(x, to: %, fields: [~])|allow(read, only: %)',
    )
    const stored = some(
      'only(%)|hidden|name(~)|fallback(~)|version|rollup(~, sum: ~)|enum(%, values: { X: 1 }, as: ~)|allow(read)',
    )
    const related = some(
      'only(%)|target(%)|through(~, as: ~)|tree|ordered(~)|values(~)|temporal(from: ~, as: ~)|allow(read)',
    )
    fc.assert(
      fc.property(model, model, stored, related, related, related, (a, b, n, up, kids, back) => {
        const text = `${a}model A {\nid Int @id\nk String\n${n}n Int?\nat DateTime\nb B?
          ${up}up A? @relation("t", fields: [n], references: [id])\n${kids}kids A[] @relation("t")\n}
          ${b}model B {\nid Int @id\n${back}a A @relation(fields: [id], references: [id])\n}`
        for (const error of errorsOf(() => compileModel([['f', text]])))
          expect(error).toMatchObject({ location: { file: 'f' }, hint: expect.any(String) })
      }),
      { seed: 1, numRuns: 500 },
    )
  })
})
