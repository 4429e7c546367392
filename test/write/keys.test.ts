import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

const schema = `
  model Project {
    code String @id
    slug String @unique
    tasks Task[]
    notes Note[]
    /// @api.through(user, as: users)
    grants Grant[]
  }
  model Task {
    id Int
    projectCode String
    title String
    project Project @relation(fields: [projectCode], references: [code], onDelete: Cascade)
    steps Step[]
    @@id([id, projectCode])
  }
  model Step {
    id Int @id @default(autoincrement())
    taskId Int
    projectCode String
    task Task @relation(fields: [taskId, projectCode], references: [id, projectCode], onDelete: Cascade)
  }
  model Note {
    id Int @id @default(autoincrement())
    slug String?
    project Project? @relation(fields: [slug], references: [slug], onDelete: SetNull)
  }
  model User {
    id Int @id
    /// @api.through(project, as: projects)
    grants Grant[]
    profile Profile?
    desk Desk?
  }
  model Grant {
    userId Int
    projectCode String
    role String
    user User @relation(fields: [userId], references: [id])
    project Project @relation(fields: [projectCode], references: [code], onDelete: Cascade)
    @@id([userId, projectCode])
  }
  model Profile {
    id Int @id
    bio String
    user User @relation(fields: [id], references: [id], onDelete: Cascade)
  }
  model Desk {
    id Int @id
    userId Int? @unique
    user User? @relation(fields: [userId], references: [id])
  }`

const cases = dialects.flatMap((dialect) => ['foreignKeys', 'prisma'].map((mode) => ({ dialect, mode })))

describe.each(cases)('composite, natural and shared keys on $dialect with relationMode $mode', ({ dialect, mode }) => {
  const api = useGateway({
    dialect,
    schema: `${schema}\ndatasource db {\n provider = "${dialect}"\n relationMode = "${mode}"\n}`,
  })

  test('nested writes fill in a composite key, and a link by another unique key', async () => {
    const project = (code) =>
      `{ code: "${code}", slug: "s${code}", notes: { create: {} }, tasks: { create: { id: 1, title: "${code}1", steps: { create: [{}, {}] } } } }`
    expect(
      await mutate(
        api,
        `createProjects(data: [${project('a')}, ${project('b')}]) { notes { slug } tasks { projectCode stepsAggregate { count } } }`,
      ),
    ).toEqual(['sa', 'a', 2, 'sb', 'b', 2])
    expect(
      await mutate(
        api,
        'updateProject(by: { slug: "sb" }, data: { tasks: { update: { by: { id: 1, projectCode: "b" }, data: { title: "B" } } } }) { tasks { title } }',
      ),
    ).toEqual(['B'])
    await refused(api, 'updateTask(by: { id: 1 }, data: { title: "x" }) { id }', 'BAD_USER_INPUT', /id and projectCode/)
    await refused(
      api,
      'createTask(data: { id: 1, projectCode: "a", title: "again" }) { id }',
      'UNIQUE_VIOLATION',
      /id and projectCode/,
    )
    await refused(
      api,
      'createStep(data: { taskId: 2, projectCode: "a" }) { id }',
      'FOREIGN_KEY_VIOLATION',
      /no such Task/,
    )
  })

  test('a changed natural key carries over to every row that points at it', async () => {
    expect(
      await mutate(
        api,
        'updateProject(by: { code: "a" }, data: { code: "c", slug: "sc" }) { notes { slug } tasks { steps { projectCode } } }',
      ),
    ).toEqual(['sc', 'c', 'c'])
  })

  test('an association is made by ids alone, or together with both its ends', async () => {
    await mutate(api, 'createUsers(data: [{ id: 1 }, { id: 2 }]) { id }')
    expect(await mutate(api, 'createGrant(data: { userId: 1, projectCode: "b", role: "r" }) { user { id } }')).toEqual([
      1,
    ])
    expect(
      await mutate(
        api,
        'createGrant(data: { role: "w", user: { create: { id: 3 } }, project: { create: { code: "d", slug: "sd" } } }) { userId projectCode }',
      ),
    ).toEqual([3, 'd'])
    await refused(
      api,
      'updateUser(by: { id: 2 }, data: { projects: { connect: { code: "b" } } }) { id }',
      'BAD_USER_INPUT',
      /Grant.role is required/,
    )
    expect(
      await mutate(
        api,
        'updateUser(by: { id: 1 }, data: { projects: { disconnect: { code: "b" } } }) { projects { code } }',
      ),
    ).toEqual([])
    expect(await count(api, 'Project')).toBe(3)
  })

  test('a delete cascades, unsets and restricts as the schema says', async () => {
    await refused(api, 'deleteUser(by: { id: 3 }) { id }', 'FOREIGN_KEY_VIOLATION', /Grant/)
    await mutate(api, 'deleteProject(by: { code: "c" }) { code }')
    expect(await values(api, '{ steps { projectCode } notes { slug } }')).toEqual(['b', 'b', null, 'sb'])
  })

  test('a one-to-one by shared key is created, updated, moved and deleted', async () => {
    const profile = (id, write) =>
      mutate(api, `updateUser(by: { id: ${id} }, data: { profile: { ${write} } }) { profile { id bio } }`)
    expect(await profile(1, 'create: { bio: "a" }')).toEqual([1, 'a'])
    expect(await profile(1, 'update: { bio: "b" }')).toEqual([1, 'b'])
    expect(await profile(2, 'connect: { id: 1 }')).toEqual([2, 'b'])
    expect(await profile(2, 'delete: true, create: { bio: "c" }')).toEqual([2, 'c'])
    expect(await profile(2, 'delete: true')).toEqual([null])
    await refused(
      api,
      'updateUser(by: { id: 2 }, data: { profile: { delete: true } }) { id }',
      'NOT_FOUND',
      /has no profile/,
    )
  })

  test('an optional one-to-one is connected, swapped and unset from either side, without a prior read', async () => {
    const desks = () => values(api, '{ desks { userId } }')
    await mutate(api, 'createDesks(data: [{ id: 1, userId: 1 }, { id: 2, user: { connect: { id: 2 } } }]) { id }')
    await mutate(
      api,
      'a: updateUser(by: { id: 1 }, data: { desk: { connect: { id: 2 } } }) { id } b: updateUser(by: { id: 2 }, data: { desk: { connect: { id: 1 } } }) { id }',
    )
    expect(await desks()).toEqual([2, 1])
    await mutate(api, 'updateDesk(by: { id: 1 }, data: { user: { connect: { id: 1 } } }) { id }')
    expect(await desks()).toEqual([1, null])
    await refused(api, 'updateDesk(by: { id: 2 }, data: { userId: 1 }) { id }', 'UNIQUE_VIOLATION', /userId/)
    await mutate(api, 'updateUser(by: { id: 1 }, data: { desk: { disconnect: true } }) { id }')
    expect(await desks()).toEqual([null, null])
    await refused(
      api,
      'updateDesk(by: { id: 1 }, data: { user: { connect: { id: 1 }, create: { id: 9 } } }) { id }',
      'BAD_USER_INPUT',
      /both connect and create/,
    )
  })
})
