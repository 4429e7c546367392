import type { Migration, PushedModel } from '../../migration.ts'
import type { EngineConnection } from '../../schema-engine/connection.ts'
import { withSchemaEngine } from '../../schema-engine/migration.ts'
import type { SqliteDataSource } from '../url.ts'
import { ColumnRewriter } from './column-rewriter.ts'
import { connectSqliteEngine } from './engine-adapter.ts'
import { prepareRowChecks } from './row-checks.ts'
import { droppedObjects, readUndeclaredObjects } from './undeclared-objects.ts'

export function withSqliteMigration<T>(
  dataSource: SqliteDataSource,
  { files, tables }: PushedModel,
  work: (migration: Migration) => Promise<T>,
): Promise<T> {
  async function prepareVerify(connection: EngineConnection): Promise<Migration['verify']> {
    const objectsBefore = await readUndeclaredObjects(connection.read)
    const checkRows = await prepareRowChecks(connection, tables)
    return async () => ({
      violations: await checkRows(),
      dataLoss: droppedObjects(objectsBefore, await readUndeclaredObjects(connection.read)),
      isNoOp: false,
    })
  }
  const rewriter = new ColumnRewriter(files)
  return withSchemaEngine(
    { dataSource, files: rewriter.files, connect: () => connectSqliteEngine(dataSource, rewriter), prepareVerify },
    work,
  )
}
