import { describe, expect, test } from 'vitest'
import { readDocument } from '../../src/introspect/text/read-document.ts'
import { formatPrisma, printDocument } from '../../src/introspect/text/syntax.ts'
import { calledFunction, fieldsArgument, nameArgument } from '../../src/model/source/attributes.ts'

describe('reading a schema file for editing', () => {
  test('prints it back with every comment', () => {
    const text = formatPrisma(`// Detached.

/// Described.
model A {
  /* Above. */
  id Int    @id @default(-1) // Beside.

  at String @default("// @id {")
  // Before the brace.
}

// At the end.
`)
    expect(printDocument(readDocument(text))).toBe(text)
  })

  test('joins an attribute of several lines', () => {
    const [block] = readDocument('model A {\n b B? @relation(fields: [x], // Why.\nreferences: [y]) @ignore\n}').blocks
    expect(block?.members).toMatchObject([
      {
        name: 'b',
        type: 'B?',
        attributes: ['@relation(fields: [x], references: [y])', '@ignore'],
        trailingComment: '// Why.',
      },
    ])
  })

  test.each([
    ['text between blocks', 'model A {\n}\nnotes\nmodel B {\n}', 3],
    ['a stray closing brace', 'model A {\n}\n}', 3],
    ['a missing closing brace', 'model A {\n id Int\nmodel B {\n}', 3],
    ['an unknown keyword', '\ntable A {\n}', 2],
    ['a bracket that is never closed', 'model A {\n id Int @default(\n}\nmodel B {\n}', 1],
    ['a comment that is never closed', 'model A {\n}\n/* model B {\n}', 3],
  ])('refuses %s', (_, text, line) => {
    expect(() => readDocument(text)).toThrow(`see its line ${line})`)
  })
})

test("reads an attribute's arguments", () => {
  const relation = '@relation("fields: [no]", fields: [a, b], references: c, map: "key")'
  expect(nameArgument(relation)).toBe('fields: [no]')
  expect(fieldsArgument(relation)).toEqual(['a', 'b'])
  expect(fieldsArgument(relation, 'references')).toEqual(['c'])
  expect(fieldsArgument('@@index([a(ops: raw("x"), sort: Desc), b])')).toEqual(['a', 'b'])
  expect(nameArgument('@relation(map: "key")')).toBeUndefined()
  expect(calledFunction('@default(uuid(7))')).toBe('uuid')
  expect(calledFunction('@default("uuid()")')).toBeUndefined()
})
