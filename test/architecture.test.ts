// The rules of docs/code-map.md.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'

const ROOT = path.join(import.meta.dirname, '../src')

/** Each may import those before it. */
const PIPELINE = ['model', 'db', 'sql', 'authorization', 'read', 'write', 'history', 'graph']
const TOOLS = ['introspect', 'migrate', 'diagram']
const MAY_IMPORT = {
  ...Object.fromEntries(PIPELINE.map((folder, index) => [folder, PIPELINE.slice(0, index)])),
  ...Object.fromEntries(TOOLS.map((folder) => [folder, ['model', 'db']])),
  server: [...PIPELINE, ...TOOLS],
  'index.ts': [...PIPELINE, 'server'],
  cli: [...PIPELINE, ...TOOLS, 'server', 'index.ts'],
}

const folderOf = (file) => file.split(path.sep)[0]

/** `isStatic` is false for `import()`, and `atRunTime` for an import of types alone. */
function importsOf(text) {
  const declared = [...text.matchAll(/^(?:import|export) (type )?[^'=;]*?from '([^']+)'/gm)]
  const dynamic = [...text.matchAll(/(typeof )?import\('([^']+)'\)/g)]
  return [
    ...declared.map(([, type, from]) => ({ from, isStatic: true, atRunTime: !type })),
    ...dynamic.map(([, type, from]) => ({ from, isStatic: false, atRunTime: !type })),
  ]
}

const sources = fs
  .readdirSync(ROOT, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => {
    const text = fs.readFileSync(path.join(ROOT, file), 'utf8')
    const imports = importsOf(text).map((found) => ({
      ...found,
      file: found.from.startsWith('.') ? path.join(path.dirname(file), found.from) : undefined,
    }))
    return { file, text, imports, code: text.replace(/^\s*(\/\/|\/?\*).*$/gm, '') }
  })
const byFile = new Map(sources.map((source) => [source.file, source]))
/** It knows SQL's keywords in order to lay statements out in the browser, and writes none. */
const SQL_FORMATTER = path.join('server', 'graphiql', 'sql-panel.ts')
const outsideDb = sources.filter(({ file }) => folderOf(file) !== 'db' && file !== SQL_FORMATTER)

/** Each match, with its file. */
const matchesIn = (files, pattern) =>
  files.flatMap(({ file, code }) => [...code.matchAll(pattern)].map(([match]) => `${file}: ${match}`))

function findCycles() {
  const cycles = []
  const done = new Set()
  function visit(file, trail) {
    if (trail.includes(file)) return cycles.push([...trail.slice(trail.indexOf(file)), file].join(' -> '))
    if (done.has(file)) return
    for (const next of byFile.get(file).imports) if (next.file && next.atRunTime) visit(next.file, [...trail, file])
    done.add(file)
  }
  for (const { file } of sources) visit(file, [])
  return cycles
}

/** The packages that loading the file loads. */
function packagesLoadedBy(entry) {
  const files = new Set([entry])
  const packages = new Set()
  for (const file of files)
    for (const next of byFile.get(file).imports.filter(({ isStatic, atRunTime }) => isStatic && atRunTime))
      if (next.file) files.add(next.file)
      else packages.add(next.from)
  return [...packages]
}

describe('the source', () => {
  it('imports in one direction between folders', () => {
    const imports = sources.flatMap(({ file, imports }) => imports.flatMap((to) => (to.file ? [[file, to.file]] : [])))
    const crossing = imports.filter(([from, to]) => folderOf(from) !== folderOf(to))
    expect(crossing.length).toBeGreaterThan(100)
    expect(crossing.filter(([from, to]) => !MAY_IMPORT[folderOf(from)]?.includes(folderOf(to)))).toEqual([])
  })

  it('has no import cycle at run time', () => {
    expect(findCycles()).toEqual([])
  })

  it('has no two exports with one name', () => {
    const declaration = /^export (?:async |abstract )?(?:function\*?|const|let|class|interface|type) (\w+)/gm
    const files = new Map()
    for (const { file, text } of sources)
      for (const [, name] of text.matchAll(declaration)) files.set(name, new Set(files.get(name)).add(file))
    expect(files.size).toBeGreaterThan(500)
    expect([...files].filter(([, found]) => found.size > 1)).toEqual([])
  })
})

describe('knowledge of each database', () => {
  const PROVIDER_NAME = /['"](sqlite|postgres(ql)?)['"]/g
  const ERROR_CODE = /SQLITE_[A-Z]+|['(|]((2[23]|4[02])[\dP]\d\d|55P03|P[02]0\d\d|3D000)(?=['|)])/g
  const DIALECT_SQL =
    /NULLS (FIRST|LAST)|RETURNING|NOWAIT|LATERAL|ON CONFLICT|DEFAULT VALUES|FOR (NO KEY )?UPDATE|\bpg_[a-z]+|pragma_|PRAGMA|sqlite_(schema|master|sequence)|json_each|\bidentifier\(/g

  it.each([
    ["a provider's name", PROVIDER_NAME],
    ['an error code', ERROR_CODE],
    ['SQL that databases spell differently', DIALECT_SQL],
  ])('stays in db/: %s', (_, pattern) => {
    expect(matchesIn(sources, pattern).length).toBeGreaterThan(0)
    // `dialect.identifier(…)` is the way to quote a name.
    const shared = outsideDb.map(({ file, code }) => ({ file, code: code.replaceAll('.identifier(', '') }))
    expect(matchesIn(shared, pattern)).toEqual([])
  })

  it("is reached only through the registry, from outside a database's own folder", () => {
    const backendOf = (file) => /^db[\\/](sqlite|postgres)[\\/]/.exec(file)?.[1]
    const entering = sources.filter(({ file, imports }) =>
      imports.some((to) => to.file && backendOf(to.file) && backendOf(to.file) !== backendOf(file)),
    )
    expect(entering.map(({ file }) => file)).toEqual([path.join('db', 'backends.ts')])
  })

  it.each(['index.ts', path.join('cli', 'main.ts')])('loads no driver with %s', (entry) => {
    const packages = packagesLoadedBy(entry)
    expect(packages.length).toBeGreaterThan(0)
    expect(packages.filter((name) => /^(pg|better-sqlite3|@prisma\/adapter-.*)$/.test(name))).toEqual([])
  })
})
