// What `npm pack` holds. scripts/check-install.mjs installs it, which takes too long for this suite.
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import { isBuiltin } from 'node:module'
import { publint } from 'publint'
import { beforeAll, describe, expect, it } from 'vitest'
import { scratch } from '../support/index.ts'

const manifest = JSON.parse(fs.readFileSync('package.json', 'utf8'))

/** Declared only to hold Yoga's own dependencies at the last versions that support Node 20. */
const PINNED = ['merge', 'schema', 'utils'].map((name) => `@graphql-tools/${name}`)

describe('the packed package', () => {
  let files: string[]
  let tarball: Buffer
  beforeAll(() => {
    const folder = scratch()
    const printed = execSync(`npm pack --json --ignore-scripts --pack-destination "${folder}"`, { stdio: 'pipe' })
    const [packed] = Object.values<{ files; filename }>(JSON.parse(String(printed)))
    files = packed.files.map(({ path }) => path)
    tarball = fs.readFileSync(`${folder}/${packed.filename}`)
  })

  it('holds only what runs, with its types', () => {
    const others = files.filter((file) => !/^dist\/.*\.(js|d\.ts)$/.test(file))
    expect(others.filter((file) => file !== 'README.md').sort()).toEqual(['LICENSE', 'package.json'])
    expect(files).toEqual(expect.arrayContaining(['dist/index.js', 'dist/index.d.ts', manifest.bin.heirloom]))
  })

  it('passes publint', async () => {
    const { messages } = await publint({ pack: { tarball: new Uint8Array(tarball).buffer }, level: 'warning' })
    expect(messages).toEqual([])
  })

  it('imports only what it declares, and declares nothing that it does not name', () => {
    const code = files.flatMap((file) => (file.endsWith('.js') ? fs.readFileSync(file, 'utf8') : [])).join('\n')
    const imports = code.matchAll(
      /(?:^(?:import|export) .* from |\bimport\(|\brequire\()['"]((?:@[\w-]+\/)?\w[\w.:-]*)/gm,
    )
    const imported = new Set([...imports].map(([, name]) => name).filter((name) => !isBuiltin(name)))
    expect(imported).toContain('graphql-yoga')
    expect([...imported].filter((name) => !manifest.dependencies[name])).toEqual([])
    const everything = files.map((file) => (file.startsWith('dist') ? fs.readFileSync(file, 'utf8') : '')).join('\n')
    expect(Object.keys(manifest.dependencies).filter((name) => !everything.includes(name))).toEqual(PINNED)
    for (const name of [...PINNED, '@graphql-tools/executor', 'graphql-yoga'])
      expect(manifest.dependencies[name]).toMatch(/^\d/)
  })

  it('does not make users install prisma', () => {
    expect(manifest.dependencies).not.toHaveProperty('prisma')
    expect(manifest.peerDependenciesMeta.prisma).toEqual({ optional: true })
  })

  it('has a lock file that names no registry', () => {
    expect(fs.readFileSync('package-lock.json', 'utf8').includes('"resolved"')).toBe(false)
  })
})
