// @module-tag slow
// Programs rely on all of this. A snapshot may gain lines (`npm test -- -u`); a line that changes or goes is a break.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { heirloom } from '../support/index.ts'

const DIST = path.join(import.meta.dirname, '../../dist')

/** A declaration file's own declarations, and the files that its other names come from. */
function readDeclarations(file) {
  const text = fs.readFileSync(file, 'utf8').replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, '')
  const [own, imported] = [new Map(), new Map()]
  for (const statement of text.split(/^(?=[a-z])/m)) {
    const [, names, from] = /^(?:import|export) (?:type )?\{(.*)\} from '(\..*)\.[jt]s'/.exec(statement) ?? []
    for (const name of names?.replace(/\btype /g, '').match(/\w+/g) ?? [])
      imported.set(name, path.join(path.dirname(file), `${from}.d.ts`))
    const name = /^(?:export )?(?:declare )?(?:interface|type|const|function|class) (\w+)/.exec(statement)?.[1]
    if (name) own.set(name, statement.replace(/^(export )?(declare )?/, '').trim())
  }
  return { own, imported }
}

describe('the public surface', () => {
  it('has these exports, and the types that they lead to', async () => {
    const entry = path.join(DIST, 'index.d.ts')
    const exported = [...readDeclarations(entry).imported.keys()].sort()
    const found = new Set()
    function follow(file, name) {
      const { own, imported } = readDeclarations(file)
      const declaration = own.get(name)
      if (imported.has(name)) follow(imported.get(name), name)
      if (!declaration || found.has(declaration)) return
      found.add(declaration)
      for (const used of declaration.match(/\b[A-Z]\w*/g) ?? []) follow(file, used)
    }
    for (const name of exported) follow(entry, name)
    const text = [`Exports: ${exported.join(', ')}`, ...[...found].sort()].join('\n\n')
    await expect(`${text}\n`).toMatchFileSnapshot('types.txt')
  })

  it('has these commands and flags', async () => {
    const { stdout } = await heirloom(['--help'])
    const commands = [...stdout.split('Commands:')[1].matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name)
    const pages = [stdout]
    for (const command of commands) pages.push((await heirloom([command, '--help'])).stdout)
    await expect(pages.join('\n')).toMatchFileSnapshot('help.txt')
  })
})
