// A migration that Prisma's schema engine plans and runs, for the databases that its WebAssembly build supports.
import { bindMigrationAwareSqlAdapterFactory } from '@prisma/driver-adapter-utils'
import type { SchemaEngine } from '@prisma/schema-engine-wasm'
import { SetupError } from '../../model/errors.ts'
import type { DataSource } from '../backend.ts'
import { errorMessage } from '../errors.ts'
import type { Migration } from '../migration.ts'
import type { SchemaFiles } from '../prisma/metadata.ts'
import { type EngineAdapter, type EngineConnection, engineConnection } from './connection.ts'
import { loadSchemaEngine } from './load.ts'

/** What a backend supplies. */
export interface SchemaEngineSetup {
  readonly dataSource: DataSource
  readonly files: SchemaFiles
  connect(): Promise<EngineAdapter>
  /** Called before any change, to record the state that `verify` compares with. */
  prepareVerify(connection: EngineConnection): Promise<Migration['verify']>
}

/** Commits when `work` returns. Failures are `SetupError`s. */
export async function withSchemaEngine<T>(
  { dataSource, files, connect, prepareVerify }: SchemaEngineSetup,
  work: (migration: Migration) => Promise<T>,
): Promise<T> {
  const Engine = await loadSchemaEngine()
  const { adapter, commit, close } = await connect()
  const connection = engineConnection(adapter)
  let engine: SchemaEngine | undefined
  try {
    const datamodels = files.map(([path, text]): [string, string] => [path, text])
    engine = await Engine.new({ datamodels }, () => {}, bindMigrationAwareSqlAdapterFactory(connection.factory))
    const result = await work({ apply: applyWith(engine, files), verify: await prepareVerify(connection) })
    await commit()
    return result
  } catch (error) {
    if (error instanceof SetupError) throw error
    const message = connection.lastErrorMessage() ?? errorMessage(error)
    throw new SetupError(`On the database ${dataSource.label}: ${message.trim()}`, { cause: error })
  } finally {
    engine?.free()
    await close()
  }
}

function applyWith(engine: SchemaEngine, files: SchemaFiles): Migration['apply'] {
  const schema = { files: files.map(([path, content]) => ({ path, content })) }
  return async ({ force }) => {
    const result = await engine.schemaPush({ schema, force, filters: { externalTables: [], externalEnums: [] } })
    return { steps: result.executedSteps, impossible: result.unexecutable, dataLoss: result.warnings }
  }
}
