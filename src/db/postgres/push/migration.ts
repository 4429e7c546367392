import type { Migration, PushedModel } from '../../migration.ts'
import type { EngineAdapter, EngineConnection } from '../../schema-engine/connection.ts'
import { withSchemaEngine } from '../../schema-engine/migration.ts'
import type { PostgresDataSource } from '../url.ts'
import { connectPostgresEngine } from './engine-adapter.ts'
import { prepareNoOpCheck } from './no-op-statements.ts'

export function withPostgresMigration<T>(
  dataSource: PostgresDataSource,
  { files, tables }: PushedModel,
  work: (migration: Migration) => Promise<T>,
): Promise<T> {
  const names = tables.flatMap(({ dbName, columns }) => [
    dbName,
    ...columns.flatMap((column) => [column.dbName, column.type.enum?.database?.name ?? []].flat()),
  ])
  const connect = (): Promise<EngineAdapter> => connectPostgresEngine(dataSource, names)
  return withSchemaEngine({ dataSource, files, connect, prepareVerify }, work)
}

/** PostgreSQL checks the rows itself, as each statement runs. */
async function prepareVerify(connection: EngineConnection): Promise<Migration['verify']> {
  const isNoOp = await prepareNoOpCheck(connection)
  return async () => ({ violations: [], dataLoss: [], isNoOp: await isNoOp() })
}
