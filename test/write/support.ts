import { expect } from 'vitest'
import { quote } from '../fixtures/rows.ts'
import { values } from '../support/queries.ts'

export const mutate = (api, fields, options = {}) => values(api, `mutation { ${fields} }`, options)

export const count = async (api, table) => Number((await api.sql(`select count(*) from "${table}"`))[0][0])

async function dump(api) {
  const tables = await api.db.batch(api.model.tables.map(({ dbName }) => `select * from ${quote(dbName)}`))
  return tables.map((rows) => rows.map(String).sort())
}

/** The mutation fails with that code, gives no data, and leaves every table as it was. Gives the error. */
export async function refused(api, fields, code, message = /./, options = {}) {
  const before = await dump(api)
  const { data, errors } = await api.run(fields.startsWith('mutation') ? fields : `mutation { ${fields} }`, options)
  expect(errors, fields).toMatchObject([{ extensions: { code }, message: expect.stringMatching(message) }])
  expect(data ?? null).toBeNull()
  expect(await dump(api)).toEqual(before)
  return errors[0]
}

export const mutationsOf = (api) => Object.keys(api.gateway.schema.getMutationType().getFields())
