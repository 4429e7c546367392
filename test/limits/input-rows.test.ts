import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate, refused } from '../write/support.ts'

describe.each(dialects)('the inputRows limit on %s', (dialect) => {
  const api = useGateway({
    dialect,
    limits: { inputRows: 4 },
    seed: 'insert into "Account" values (1)',
    schema: `
      model Account {
        id Int @id
        notes Note[]
      }
      model Note {
        id Int @id
        accountId Int?
        account Account? @relation(fields: [accountId], references: [id])
      }`,
  })

  test('the input of a bulk update counts once towards the limit', async () => {
    await api.sql('insert into "Note" (id) values (1), (2), (3), (4), (5), (6)')
    const write = 'updateNotes(where: { _all: true }, data: { account: { connect: { id: 1 } } }) { count }'
    expect(await mutate(api, write)).toEqual([6])
    const named = [1, 2, 3, 4, 5].map((id) => `{ id: ${id} }`)
    await refused(api, `createAccount(data: { id: 2, notes: { connect: [${named}] } }) { id }`, 'LIMIT_EXCEEDED')
  })
})
