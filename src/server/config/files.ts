// Reads a project's .env, and loads its config files, which may be TypeScript.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { errorMessage } from '../../db/errors.ts'
import { SetupError } from '../../model/errors.ts'
import { decodeText } from '../../model/text.ts'
import { isRecord } from './validate.ts'

export type Env = Readonly<Record<string, string | undefined>>

const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs']
const INTERPOLATION = /\$\{(\w+)\}/g

const isFile = (file: string): boolean => fs.statSync(file, { throwIfNoEntry: false })?.isFile() === true

export const findConfig = (...stems: string[]): string | undefined =>
  stems.flatMap((stem) => EXTENSIONS.map((extension) => `${stem}.${extension}`)).find(isFile)

/** The process's variables over those of `.env`. Before version 7, Prisma also read `prisma/.env` and `${NAME}`. */
export function readEnv(): Env {
  const files = ['prisma/.env', '.env'].filter(isFile)
  if (files.length === 0) return process.env
  const { parse }: typeof import('dotenv') = createRequire(import.meta.url)('dotenv')
  const found: Record<string, string> = {}
  for (const file of files) {
    for (const [name, value] of Object.entries(parse(decodeText(fs.readFileSync(file))))) {
      found[name] = value.replace(INTERPOLATION, (whole, other: string) => process.env[other] ?? found[other] ?? whole)
    }
  }
  return { ...found, ...process.env }
}

/** `modules` stand in for the packages of those names, so that the file loads where they are not installed. */
export async function importConfig(file: string, modules: Record<string, unknown>): Promise<unknown> {
  const { createJiti } = await import('jiti')
  const absolute = path.resolve(file)
  const jiti = createJiti(absolute, { moduleCache: false, interopDefault: false, virtualModules: modules })
  try {
    const source = decodeText(fs.readFileSync(absolute))
    const exported = await jiti.evalModule(source, { filename: absolute, async: true, forceTranspile: true })
    return (isRecord(exported) ? exported.default : undefined) ?? exported
  } catch (error) {
    const [reason] = errorMessage(error).split('\nRequire stack')
    throw new SetupError(`Cannot load ${file}: ${reason?.trim()}`, { cause: error })
  }
}
