// Installs Heirloom in an empty folder, as a user would, and reads and writes through `heirloom init` and `heirloom dev`.
// It also checks the size of the install, and that every package in it supports the oldest Node that Heirloom does.
// Takes `tarball`, `git` (the last commit) or, by default, both. Where better-sqlite3 compiles, each takes minutes.
import assert from 'node:assert/strict'
import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const ROOT = path.resolve(fileURLToPath(new URL('..', import.meta.url)))
// Unoptimised, better-sqlite3 compiles several times faster.
const env = { JOBS: 'max', CFLAGS: '-O0', CXXFLAGS: '-O0', ...process.env, DATABASE_URL: undefined }
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] })
const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'))

const SOURCES = {
  tarball: (folder) => path.join(folder, run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', folder).trim()),
  git: () => `git+${pathToFileURL(ROOT)}`,
}

const MAX_PACKAGES = 200
const MAX_MEGABYTES = 250
const OLDEST_NODE = readJson(ROOT, 'package.json').engines.node.replace('>=', '')

const MANIFEST = { private: true, type: 'module', allowScripts: { 'better-sqlite3': true } }

const PRISMA_CONFIG = `import 'dotenv/config'
import { defineConfig, env } from 'prisma/config'

export default defineConfig({ schema: 'moved/shop.prisma', datasource: { url: env('DATABASE_URL') } })
`

const CONFIG = `import { defineConfig } from 'heirloom-graphql'

export default defineConfig({
  extend(builder) {
    builder.prismaInterfaceField('Party', 'shout', (t) => t.string({ resolve: (party) => party.name.toUpperCase() }))
  },
})

// @ts-expect-error The package's types have arrived.
defineConfig({ port: 'any' })
`

function install(cwd, source) {
  const args = ['install', '--no-audit', '--no-fund', '--loglevel=warn', source]
  const { status, stderr } = spawnSync('npm', args, { cwd, env, encoding: 'utf8' })
  assert.equal(status, 0, stderr)
  return stderr
}

/** Gives a summary to print. */
function checkSize(cwd) {
  const packages = Object.keys(readJson(cwd, 'node_modules/.package-lock.json').packages).length
  const files = fs.readdirSync(path.join(cwd, 'node_modules'), { recursive: true })
  const stats = files.map((file) => fs.lstatSync(path.join(cwd, 'node_modules', file)))
  // Space on disk, as `du` counts it: in blocks, and once for a file that has several hard links.
  const bytes = [...new Map(stats.map(({ ino, blocks }) => [ino, blocks * 512])).values()].reduce((a, b) => a + b)
  const megabytes = Math.ceil(bytes / 1e6)
  assert(packages <= MAX_PACKAGES, `The install has ${packages} packages, and may have ${MAX_PACKAGES}.`)
  assert(megabytes <= MAX_MEGABYTES, `The install takes ${megabytes} MB, and may take ${MAX_MEGABYTES}.`)
  return `${packages} packages, ${megabytes} MB`
}

/** npm warns only about the Node that runs it, so this also asks it about the oldest. */
function checkEngines(cwd, installLog) {
  assert.doesNotMatch(installLog, /EBADENGINE/)
  const query = `:attr(engines, [node]):not(:semver(${OLDEST_NODE}.0, :attr(engines, [node])))`
  const unsupported = JSON.parse(run(cwd, 'npm', 'query', query)).map(({ pkgid }) => pkgid)
  assert.deepEqual(unsupported, [], `These do not support Node ${OLDEST_NODE}: ${unsupported.join(', ')}`)
}

/** Moves the schema to where only prisma.config.ts says it is. */
function checkPrismaConfig(cwd) {
  assert(!fs.existsSync(path.join(cwd, 'node_modules/prisma')), 'The prisma package was installed.')
  fs.mkdirSync(path.join(cwd, 'moved'))
  fs.renameSync(path.join(cwd, 'prisma/schema.prisma'), path.join(cwd, 'moved/shop.prisma'))
  fs.writeFileSync(path.join(cwd, 'prisma.config.ts'), PRISMA_CONFIG)
  assert.match(run(cwd, 'npx', '--no', '--', 'heirloom', 'sdl'), /interface Party/)
}

async function readAndWrite(cwd) {
  // In a group of its own, since npx does not pass a signal on.
  const dev = spawn('npx', ['--no', '--', 'heirloom', 'dev', '--port', '0'], {
    cwd,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const closed = once(dev, 'close')
  const [line] = await Promise.race([once(dev.stdout, 'data'), closed.then(() => assert.fail('heirloom dev ended'))])
  try {
    const url = /ready at (\S+)/.exec(line)[1]
    const post = async (query) => {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) }
      const { data, errors } = await (await fetch(url, init)).json()
      assert.equal(errors, undefined)
      return data
    }
    await post('mutation { createPerson(data: { name: "Ada", orders: { create: [{ total: "12.50" }] } }) { id } }')
    assert.deepEqual(await post('{ parties { __typename shout orders { total } } }'), {
      parties: [{ __typename: 'Person', shout: 'ADA', orders: [{ total: '12.5' }] }],
    })
    for (const page of [url, new URL('/diagram', url)])
      assert.match(await (await fetch(page, { headers: { accept: 'text/html' } })).text(), /<title>Heirloom/)
  } finally {
    process.kill(-dev.pid, 'SIGTERM')
    await closed
  }
}

for (const source of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SOURCES)) {
  assert(Object.hasOwn(SOURCES, source), `Give tarball or git, not ${source}.`)
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'heirloom-install-'))
  try {
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(MANIFEST))
    const installLog = install(folder, SOURCES[source](folder))
    run(folder, 'npx', '--no', '--', 'heirloom', 'init')
    fs.writeFileSync(path.join(folder, 'heirloom.config.ts'), CONFIG)
    const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc')
    const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext']
    execFileSync(process.execPath, [tsc, ...flags, 'heirloom.config.ts'], { cwd: folder, stdio: 'inherit' })
    await readAndWrite(folder)
    checkPrismaConfig(folder)
    const size = checkSize(folder)
    checkEngines(folder, installLog)
    console.log(`Installed from ${source} (${size}): init and dev read and write, and prisma.config.ts is read.`)
  } finally {
    fs.rmSync(folder, { recursive: true, force: true })
  }
}
