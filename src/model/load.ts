import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { type CompileOptions, compileModel } from './compile.ts'
import { SetupError } from './errors.ts'
import { decodeText, firstGuessedLine } from './text.ts'
import type { Diagnostic, Model } from './types.ts'

/** Compiles a schema file, or every `.prisma` file in and below a folder. */
export function loadModel(path: string, options: CompileOptions = {}): Model {
  const files = readFiles(path)
  const texts = files.map(([file, bytes]) => [file, decodeText(bytes)] as const)
  const model = compileModel(texts, options)
  if (model.entities.length === 0)
    throw new SetupError(`The schema at ${path} has no model. Add one, or write it with "heirloom introspect".`)
  const guesses = files.flatMap(([file, bytes]) => guessedEncoding(file, bytes))
  return Object.freeze({ ...model, warnings: Object.freeze([...guesses, ...model.warnings]) })
}

function guessedEncoding(file: string, bytes: Uint8Array): Diagnostic[] {
  const line = firstGuessedLine(bytes)
  const message = 'This line is not UTF-8, so it is read as Windows-1252.'
  return line ? [{ location: { file, line }, message, hint: 'Save the file as UTF-8.' }] : []
}

function readFiles(path: string): [path: string, bytes: Uint8Array][] {
  try {
    const paths = statSync(path).isDirectory() ? schemaFilesIn(path) : [path]
    if (paths.length === 0) throw new SetupError(`The schema folder ${path} has no .prisma file.`)
    return paths.map((file) => [file, readFileSync(file)])
  } catch (error) {
    if (!(error instanceof Error)) throw error
    const { code, path: failed = path }: NodeJS.ErrnoException = error
    if (code === 'ENOENT' || code === 'ENOTDIR')
      throw new SetupError(`There is no schema at ${failed}. Name a Prisma file or folder with --schema.`)
    if (code === 'EACCES' || code === 'EPERM') throw new SetupError(`No permission to read the schema at ${failed}.`)
    throw code ? new SetupError(`Cannot read the schema at ${failed} (${code}).`) : error
  }
}

/** Every `.prisma` file in and below a folder. `visited` stops a loop of symbolic links. */
export function schemaFilesIn(folder: string, visited = new Set<string>()): string[] {
  const real = realpathSync(folder)
  if (visited.has(real)) return []
  visited.add(real)
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.') && name !== 'node_modules')
    .sort()
    .flatMap((name) => {
      const path = join(folder, name)
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return schemaFilesIn(path, visited)
      return name.endsWith('.prisma') ? [path] : []
    })
}
