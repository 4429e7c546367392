// @module-tag slow
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { describe, expect, it } from 'vitest'
import { heirloom } from '../support/index.ts'
import { V8_FLAGS } from '../support/v8-flags.ts'

const STALE = 'schema/ is stale. Run: npm run codegen'

describe("the demo's generated files", () => {
  it('hold the SDL that the schema gives today, with no warning', async () => {
    const { stdout, stderr } = await heirloom(['sdl'], { cwd: process.cwd() })
    expect(stderr).toBe('')
    expect(fs.readFileSync('schema/schema.graphql', 'utf8'), STALE).toBe(stdout)
  })

  it('have no bearing on another schema that is served from this folder', async () => {
    const { status, stdout } = await heirloom(['sdl', '--schema', 'examples/stitched/warehouse.prisma'])
    expect([status, stdout.includes('type Shelf'), stdout.includes('bargains')]).toEqual([0, true, false])
  })

  it('hold the types of the example operations', () => {
    const codegen = 'node_modules/@graphql-codegen/cli/cjs/bin.js'
    const { status, stdout, stderr } = spawnSync(process.execPath, [...V8_FLAGS, codegen, '--check'], {
      encoding: 'utf8',
    })
    expect(status, `${STALE}\n${stdout}${stderr}`).toBe(0)
  })
})
