import { afterAll, beforeAll, onTestFinished } from 'vitest'
import { openDriver } from '../../src/db/database.ts'
import type { Queryable } from '../../src/db/queryable.ts'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { type IntrospectOptions, introspect } from '../../src/introspect/introspect.ts'
import { compileModel } from '../../src/model/compile.ts'
import { type Api, createDatabase, type Dialect, startGateway, type TestDatabase } from '../support/index.ts'

export const compile = (schema: string) => compileModel([['schema.prisma', schema]])

/** A database that goes when the test ends. */
export async function database(dialect: Dialect, ddl?: string) {
  const db = await createDatabase(dialect)
  onTestFinished(() => db.drop())
  if (ddl) await db.exec(ddl)
  return db
}

/** On a connection that cannot write. */
export async function reading<T>({ url }: Pick<TestDatabase, 'url'>, work: (driver: Queryable) => Promise<T>) {
  const driver = await openDriver(parseDatabaseUrl(url), { readonly: true })
  try {
    if (driver.dialect.name === 'postgresql') await driver.query('SET default_transaction_read_only = on', [])
    return await work(driver)
  } finally {
    await driver.close()
  }
}

export const describeDatabase = (db: TestDatabase, options?: IntrospectOptions) =>
  reading(db, (driver) => introspect(driver, options))

/** Introspects a database and serves the result unedited, for the enclosing `describe`. */
export function useIntrospected(dialect: Dialect, ddl: () => string) {
  const found = {} as { db: TestDatabase; schema: string; notes: string[]; api: Api }
  beforeAll(async () => {
    found.db = await createDatabase(dialect)
    await found.db.exec(ddl())
    Object.assign(found, await describeDatabase(found.db))
    found.api = await startGateway({ dialect, schema: found.schema, db: found.db })
  })
  afterAll(async () => {
    await found.api?.close()
    await found.db?.drop()
  })
  return found
}

/** A block with the comments above it, and single spaces. */
export function block(schema: string, name: string) {
  const found = new RegExp(`(^//.*\\n)*^(model|view|enum) ${name} \\{\\n[^]*?^\\}`, 'm').exec(schema)
  if (!found) throw new Error(`There is no ${name} in\n${schema}`)
  return found[0].replace(/ +/g, ' ').replace(/^ /gm, '')
}
