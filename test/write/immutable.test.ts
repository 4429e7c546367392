import { describe, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)('immutable rows on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Account {
        id Int @id
        entries Entry[]
      }
      /// @api.immutable
      model Entry {
        id Int @id
        accountId Int
        account Account @relation(fields: [accountId], references: [id])
      }`,
  })

  test('taking an immutable row from its list breaks that rule', async () => {
    await mutate(api, 'createAccount(data: { id: 1, entries: { create: { id: 1 } } }) { id }')
    const write = 'updateAccount(by: { id: 1 }, data: { entries: { set: [] } }) { id }'
    await refused(api, write, 'RULE_VIOLATION', /immutable/)
  })
})
