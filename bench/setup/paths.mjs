import { createHash } from 'node:crypto'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

export const BENCH = fileURLToPath(new URL('..', import.meta.url))
export const ROOT = path.dirname(BENCH)
export const CACHE = path.join(BENCH, '.cache')
/** The checkout whose build is measured. */
export const BUILD = path.resolve(process.env.BENCH_BUILD ?? ROOT)

export const commandOf = (checkout) => path.join(checkout, 'dist/cli/main.js')

const digest = (value) => createHash('sha256').update(JSON.stringify(value)).digest('hex')

export function writeCached(name, text) {
  const file = path.join(CACHE, name)
  fs.mkdirSync(path.dirname(file), { recursive: true })
  fs.writeFileSync(file, text)
  return file
}

export const versionOf = (name, folder = ROOT) =>
  JSON.parse(fs.readFileSync(path.join(folder, 'node_modules', name, 'package.json'), 'utf8')).version

/** Named by its content, so that two runs at once never read each other's. */
export function schemaFile(text) {
  const name = `schemas/${digest(text).slice(0, 16)}.prisma`
  return fs.existsSync(path.join(CACHE, name)) ? path.join(CACHE, name) : writeCached(name, text)
}

/** The folder that `make` fills, made again only when one of `inputs` has changed. */
export async function cachedFolder(name, inputs, make) {
  const folder = path.join(CACHE, name)
  const stamp = `${folder}.stamp`
  const hash = digest(inputs)
  const isFresh = () => fs.existsSync(folder) && fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === hash
  if (isFresh()) return folder
  const draft = `${folder}.${process.pid}`
  fs.mkdirSync(draft, { recursive: true })
  try {
    await make(draft)
    if (isFresh()) return folder
    for (const stale of [stamp, folder]) fs.rmSync(stale, { recursive: true, force: true })
    fs.renameSync(draft, folder)
    fs.writeFileSync(stamp, hash)
    return folder
  } finally {
    fs.rmSync(draft, { recursive: true, force: true })
  }
}
