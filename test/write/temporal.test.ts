import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate } from './support.ts'

describe.each(dialects)('temporal lists on %s', (dialect) => {
  const api = useGateway({
    dialect,
    seed: 'insert into "Account" values (1)',
    schema: `
      model Account {
        id Int @id
        /// @api.temporal(from: since, to: until, as: home)
        homes Home[]
      }
      model Home {
        id Int @id
        since DateTime @default(now())
        until DateTime?
        accountId Int
        account Account @relation(fields: [accountId], references: [id])
      }`,
  })

  test('a result shows the period that the field began', async () => {
    const write = 'createHome(data: { id: 1, accountId: 1 }) { account { home { id } } }'
    expect(await mutate(api, write)).toEqual([1])
  })
})
