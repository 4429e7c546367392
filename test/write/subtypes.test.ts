import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

const schema = `
  model Party {
    id Int @id @default(autoincrement())
    name String @unique
    customer Customer?
    employee Employee?
    mainOf Org[] @relation("Main")
    incidents Incident[]
  }
  /// @api.base(Party)
  model Customer {
    partyId Int @id
    party Party @relation(fields: [partyId], references: [id], onDelete: Cascade)
    credit Int @default(0)
    cards Card[]
  }
  model Card {
    id Int @id
    customerId Int
    customer Customer @relation(fields: [customerId], references: [partyId])
  }
  /// @api.base(Party)
  model Employee {
    id Int @id
    party Party @relation(fields: [id], references: [id], onDelete: Cascade)
    /// @api.rollup(roles, any: true, where: { endedAt: { isNull: true } })
    active Boolean
    roles Role[]
    financeOf Org[] @relation("Finance")
  }
  /// @api.abstract
  /// @api.discriminator(kind)
  /// @api.variant(Driver)
  /// @api.variant(Clerk)
  /// @api.link(route, to: Card, fields: [postId], only: Driver)
  /// @api.link(office, to: Org, fields: [postId], only: Clerk, inverse: clerks)
  model Role {
    id Int @id
    kind String
    postId Int?
    endedAt DateTime?
    employeeId Int
    employee Employee @relation(fields: [employeeId], references: [id], onDelete: Cascade)
  }
  model Org {
    id Int @id
    mainId Int?
    /// @api.target(Employee)
    main Party? @relation("Main", fields: [mainId], references: [id])
    financeId Int?
    finance Employee? @relation("Finance", fields: [financeId], references: [id])
  }
  model Incident {
    id Int @id
    partyId Int
    party Party @relation(fields: [partyId], references: [id], onDelete: Cascade)
  }`

describe.each(dialects)('relations to and from subtypes on %s', (dialect) => {
  const api = useGateway({ dialect, schema })

  test('a base has rows of its own', async () => {
    await mutate(
      api,
      `createPlainParty(data: { name: "plain" }) { id }
      createParties(data: [{ Customer: { name: "Cy", incidents: { create: { id: 1 } }, cards: { create: { id: 1 } } } }, { Employee: { name: "Em" } }]) { id }`,
    )
    expect(await values(api, '{ parties { __typename } }')).toEqual(['PlainParty', 'Customer', 'Employee'])
  })

  test('a relation to one subtype refuses another, by key or by foreign key', async () => {
    for (const relation of ['main', 'finance']) {
      await refused(
        api,
        `createOrg(data: { id: 1, ${relation}: { connect: { name: "Cy" } } }) { id }`,
        'NOT_FOUND',
        /no Employee/,
      )
      await refused(
        api,
        `createOrg(data: { id: 1, ${relation}Id: 2 }) { id }`,
        'FOREIGN_KEY_VIOLATION',
        /no such Employee/,
      )
    }
    expect(
      await mutate(
        api,
        'createOrg(data: { id: 7, mainId: 3, finance: { connect: { name: "Em" } } }) { main { name } finance { name } }',
      ),
    ).toEqual(['Em', 'Em'])
  })

  test('two subtypes use one column for different tables', async () => {
    await refused(
      api,
      'createDriver(data: { id: 1, employeeId: 3, postId: 7 }) { id }',
      'FOREIGN_KEY_VIOLATION',
      /no such Card/,
    )
    const roles = '[{ Driver: { id: 1, route: { connect: { id: 1 } } } }, { Clerk: { id: 2, postId: 7 } }]'
    expect(
      await mutate(
        api,
        `updateEmployee(by: { name: "Em" }, data: { roles: { create: ${roles} } }) { active roles { postId } }`,
      ),
    ).toEqual([true, 1, 7])
  })

  test('ending the last role makes the employee inactive', async () => {
    const end = (id) =>
      mutate(api, `updateRole(by: { id: ${id} }, data: { endedAt: "2020-01-01" }) { employee { active } }`)
    expect([await end(1), await end(2)]).toEqual([[true], [false]])
  })

  test('a customer becomes an employee, once nothing needs the customer', async () => {
    const convert =
      'convertParty(by: { name: "Cy" }, to: { Employee: { roles: { create: { Clerk: { id: 3 } } } } }) { __typename id incidents { id } ... on Employee { active } }'
    await refused(api, convert, 'FOREIGN_KEY_VIOLATION', /Card.customerId still points/)
    await mutate(api, 'deleteRole(by: { id: 1 }) { id } deleteCard(by: { id: 1 }) { id }')
    expect(await mutate(api, convert)).toEqual(['Employee', 2, 1, true])
    expect(await count(api, 'Customer')).toBe(0)
  })

  test('leaving a subtype unsets the relations that only lead to it', async () => {
    await mutate(api, 'convertParty(by: { name: "Em" }, to: { PlainParty: {} }) { id }')
    expect(await values(api, '{ orgs { mainId financeId } roles { id } }')).toEqual([null, null, 3])
  })
})
