// The pages for contributors name only files and identifiers that exist.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { codeSpans, exists, ROOT, read } from './markdown.ts'

const PATH = /^[\w.-]+(\/[\w.-]*)+$|^[\w.-]+\.(ts|mjs|json|md)$/
/** Has a capital, which sets it apart from a word or a package's name. */
const IDENTIFIER = /^(?=.*[A-Z])\w+(\.\w+)?$/

const words = new Set(
  ['src', 'scripts', 'test/support', 'test/fixtures'].flatMap((folder) =>
    fs
      .readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(ts|mjs)$/.test(name))
      .flatMap((name) => read(path.join(folder, name)).match(/\w+/g) ?? []),
  ),
)

const pathsIn = (markdown: string) =>
  codeSpans(markdown)
    .flatMap((span) => span.split(' '))
    .filter((word) => PATH.test(word))

const missingPaths = (markdown: string) =>
  pathsIn(markdown).filter((name) => ![name, `src/${name}`].some((file) => exists(file.replace(/\/$/, ''))))

const missingIdentifiers = (markdown: string) =>
  codeSpans(markdown).filter(
    (span) => IDENTIFIER.test(span) && !PATH.test(span) && !span.split('.').every((word) => words.has(word)),
  )

describe.each(['docs/code-map.md', 'docs/glossary.md', 'CONTRIBUTING.md'])('%s', (page) => {
  test('names paths that exist', () => {
    expect(pathsIn(read(page)).length).toBeGreaterThan(20)
    expect(missingPaths(read(page))).toEqual([])
  })

  test('names identifiers that the code has', () => {
    expect(missingIdentifiers(read(page))).toEqual([])
  })
})

test('the code map names every folder of the source, and of the write engine', () => {
  const folders = ['', 'write/'].flatMap((parent) =>
    fs
      .readdirSync(path.join(ROOT, 'src', parent), { withFileTypes: true })
      .flatMap((entry) => (entry.isDirectory() ? `${parent}${entry.name}/` : [])),
  )
  expect(pathsIn(read('docs/code-map.md'))).toEqual(expect.arrayContaining(folders))
})

test('a missing file, folder or identifier is found, in a table or a command too', () => {
  const markdown = [
    '`model/types.ts` `model/Types.ts` `nowhere/` `types.ts` `bash .ci/walk` `CompileContext.decide`',
    '| `db/` | `db/none.ts` |\n| --- | --- |\n| `Select.noSuchMethod` | `NO_SUCH_LIST` |',
  ].join('\n\n')
  expect(missingPaths(markdown)).toEqual(['model/Types.ts', 'nowhere/', 'types.ts', '.ci/walk', 'db/none.ts'])
  expect(missingIdentifiers(markdown)).toEqual(['Select.noSuchMethod', 'NO_SUCH_LIST'])
})
