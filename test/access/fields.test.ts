import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { paginateBothWays, values } from '../support/queries.ts'

const schema = `
/// @api.allow(read)
/// @api.discriminator(kind, value: "plain")
/// @api.variant(Manager, value: "manager")
model Employee {
  id Int @id
  kind String
  /// @api.allow(read, role: payroll)
  /// @api.allow(read, where: { id: { equals: $sub } })
  salary Int
  /// @api.allow(read, role: payroll)
  taxCode String @unique
  /// @api.allow(update, role: payroll)
  title String
  /// @api.allow(read, role: payroll)
  /// @api.through(course, as: courses)
  results Result[]
}
/// @api.allow(read)
model Result {
  id Int @id
  employeeId Int
  employee Employee @relation(fields: [employeeId], references: [id])
  courseId Int
  course Course @relation(fields: [courseId], references: [id])
}
/// @api.allow(read)
model Course {
  id Int @id
  /// @api.hidden
  results Result[]
}`

const seed = `insert into "Employee" values (1, 'plain', 300, 'A', 'clerk'), (2, 'manager', 100, 'B', 'chief'), (3, 'plain', 200, 'C', 'clerk');
  insert into "Course" values (7); insert into "Result" values (1, 2, 7);`

describe.each(dialects)('rules on fields on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })
  const as = (claims, query) => values(api, query, { claims })
  const [payroll, third] = [{ role: 'payroll' }, { sub: '3' }]

  it('gives null for a field that the caller may not read, row by row', async () => {
    expect(await as(third, '{ employees { salary } }')).toEqual([null, null, 200])
    expect(await as(payroll, '{ employees { salary } }')).toEqual([300, 100, 200])
  })

  it('makes such a field nullable throughout its hierarchy', () => {
    for (const type of ['Employee', 'Manager', 'PlainEmployee']) {
      expect(String(api.gateway.schema.getType(type).getFields().salary.type)).toBe('Int')
    }
  })

  it('leaves a field with only write rules readable', async () => {
    expect(await as(undefined, '{ managers { title } }')).toEqual(['chief'])
  })

  it('is null to filters and lookups', async () => {
    expect(await as(third, '{ employees(where: { salary: { gt: 0 } }) { id } }')).toEqual([3])
    expect(await as(third, '{ employees(where: { salary: null }) { id } }')).toEqual([1, 2])
    const lookup = '{ employee(by: { taxCode: "B" }) { id } }'
    expect([await as(third, lookup), await as(payroll, lookup)]).toEqual([[null], [2]])
  })

  it('is null to order and cursors', async () => {
    const paginate = (claims) =>
      paginateBothWays(api, { field: 'employeesConnection', args: 'orderBy: { salary: ASC }', select: 'id', claims })
    expect([await paginate(third), await paginate(payroll)]).toEqual([
      [3, 1, 2],
      [2, 3, 1],
    ])
    const cursors = await as(third, '{ employeesConnection(orderBy: { salary: ASC }) { edges { cursor } } }')
    expect(cursors.map((cursor) => JSON.parse(Buffer.from(cursor, 'base64url').toString())[1])).toEqual([
      200,
      null,
      null,
    ])
  })

  it('is null to aggregates and groups', async () => {
    expect(await as(third, '{ employeesAggregate { sum { salary } avg { salary } max { salary } } }')).toEqual([
      '200',
      200,
      200,
    ])
    expect(await as(third, '{ employeesGroups(by: [salary]) { key { salary } count } }')).toEqual([200, 1, null, 2])
    expect(
      await as(third, '{ employeesGroups(by: [title], having: { min: { salary: { lt: 150 } } }) { count } }'),
    ).toEqual([])
  })

  it('guards a list with its connection, its aggregate and the list that goes through it', async () => {
    const query =
      '{ managers { results { id } resultsConnection { totalCount } resultsAggregate { count } courses { id } } }'
    expect(await as(payroll, query)).toEqual([1, 1, 1, 7])
    expect((await as(third, query)).filter((value) => value !== null)).toEqual([])
    expect(
      await as(third, '{ employees(where: { OR: [{ results: { some: {} } }, { courses: { some: {} } }] }) { id } }'),
    ).toEqual([])
    expect(await as(third, '{ employees(orderBy: { results: { _count: DESC } }) { id } }')).toEqual([1, 2, 3])
  })
})
