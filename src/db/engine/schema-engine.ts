// Prisma's schema engine, in its WebAssembly build: the native one is downloaded, which closed networks refuse.
import fs from 'node:fs/promises'
import { createRequire } from 'node:module'
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils'
import type { SchemaEngine, SchemasContainer } from '@prisma/schema-engine-wasm'
import { SetupError } from '../../model/errors.ts'
import type { SchemaFiles } from '../prisma/metadata.ts'
import type { DataSource } from '../url.ts'
import { connectEngine, type EngineConnection } from './connect.ts'
import { SqliteColumns } from './sqlite-columns.ts'

interface Bindings {
  readonly SchemaEngine: typeof SchemaEngine
  __wbg_set_wasm(exports: WebAssembly.Exports): void
}

/** The bindings hold one instance for the whole process. */
let loaded: Promise<typeof SchemaEngine> | undefined

async function load(): Promise<typeof SchemaEngine> {
  const name = '@prisma/schema-engine-wasm/schema_engine_bg'
  const bindings = (await import(name)) as Bindings & WebAssembly.ModuleImports
  const binary = await fs.readFile(
    createRequire(import.meta.url)
      .resolve(name)
      .replace(/\.js$/, '.wasm'),
  )
  const { instance } = await WebAssembly.instantiate(binary, { './schema_engine_bg.js': bindings })
  // The engine reports a panic here, and without a listener its reason is lost.
  const onPanic = (reason: string): void => console.error(`Prisma's schema engine failed: ${reason}`)
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: onPanic } })
  bindings.__wbg_set_wasm(instance.exports)
  ;(instance.exports.__wbindgen_start as () => void)()
  return bindings.SchemaEngine
}

/** `work` is given the schema in the form that the engine takes. Failures are `SetupError`s. */
export async function withSchemaEngine<T>(
  target: DataSource,
  files: SchemaFiles,
  work: (engine: SchemaEngine, schema: SchemasContainer, connection: EngineConnection) => Promise<T>,
): Promise<T> {
  loaded ??= load()
  const Engine = await loaded
  const columns = target.provider === 'sqlite' ? new SqliteColumns(files) : undefined
  const connection = await connectEngine(target, columns)
  let engine: SchemaEngine | undefined
  try {
    const datamodels = (columns?.files ?? files).map(([path, text]): [string, string] => [path, text])
    engine = await Engine.new({ datamodels }, () => {}, bindMigrationAwareSqlAdapterFactory(connection.factory))
    const schema = { files: datamodels.map(([path, content]) => ({ path, content })) }
    const result = await work(engine, schema, connection)
    await connection.commit()
    return result
  } catch (error) {
    if (error instanceof SetupError) throw error
    const message = connection.lastError()?.message ?? (error as Error).message ?? String(error)
    throw new SetupError(`On the database ${target.label}: ${message.trim()}`, { cause: error })
  } finally {
    engine?.free()
    await connection.close()
  }
}
