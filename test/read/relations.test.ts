import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { fieldsOf, paginateBothWays, values } from '../support/queries.ts'

const kitchen = `
model Recipe {
  id Int @id
  name String
  /// @api.through(part, as: parts)
  uses Use[]
  /// @api.hidden
  /// @api.through(cook, as: cooks)
  /// @api.ordered(rank)
  credits Credit[]
  labels Label[]
}
model Part {
  id Int @id
  name String
  uses Use[]
}
model Use {
  recipeId Int
  recipe Recipe @relation(fields: [recipeId], references: [id])
  partId Int
  part Part @relation(fields: [partId], references: [id])
  grams Int
  @@id([recipeId, partId])
}
model Cook {
  id Int @id
  name String
  /// @api.hidden
  credits Credit[]
  follows Cook[] @relation("Follow")
  followers Cook[] @relation("Follow")
}
/// @api.hidden
model Credit {
  id Int @id
  rank Int
  recipeId Int
  recipe Recipe @relation(fields: [recipeId], references: [id])
  cookId Int
  cook Cook @relation(fields: [cookId], references: [id])
}
model Label {
  text String @id
  /// @api.hidden
  recipes Recipe[]
}`

describe.each(dialects)('many-to-many relations on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: kitchen,
    seed: `insert into "Recipe" values (1, 'bread'), (2, 'cake'), (3, 'air');
      insert into "Part" values (1, 'flour'), (2, 'salt'), (3, 'sugar');
      insert into "Use" values (1, 1, 500), (1, 2, 10), (2, 1, 200), (2, 3, 200);
      insert into "Cook" values (1, 'Ada'), (2, 'Bo'), (3, 'Cy');
      insert into "Credit" values (1, 2, 1, 1), (2, 0, 1, 3), (3, 1, 1, 1), (4, 0, 2, 2);
      insert into "Label" values ('easy'), ('sweet');
      insert into "_LabelToRecipe" ("A", "B") values ('easy', 1), ('easy', 2), ('sweet', 2);
      insert into "_Follow" ("A", "B") values (1, 2), (1, 3);`,
  })
  const bread = (inner) => `recipe(by: { id: 1 }) { ${inner} }`

  it('reads the far side directly, or with the payload', async () => {
    expect(await values(api, `{ ${bread('parts { name }')} }`)).toEqual(['flour', 'salt'])
    expect(
      await values(
        api,
        `{ ${bread('partsConnection(orderBy: { name: DESC }) { edges { link { grams } node { name } } }')} }`,
      ),
    ).toEqual([10, 'salt', 500, 'flour'])
  })

  it('filters by the far side, or by the payload', async () => {
    expect(
      await values(api, '{ recipes(where: { parts: { some: { name: { equals: "sugar" } } } }) { name } }'),
    ).toEqual(['cake'])
    expect(await values(api, '{ recipes(where: { uses: { some: { grams: { gt: 300 } } } }) { name } }')).toEqual([
      'bread',
    ])
  })

  it('keeps a chosen order, with an entry for each join row', async () => {
    expect(await values(api, `{ ${bread('cooks { name }')} }`)).toEqual(['Cy', 'Ada', 'Ada'])
    expect(await paginateBothWays(api, { field: 'cooksConnection', select: 'name', within: bread })).toEqual([
      'Cy',
      'Ada',
      'Ada',
    ])
    expect(
      await paginateBothWays(api, {
        field: 'cooksConnection',
        args: 'orderBy: { name: ASC }',
        select: 'name',
        within: bread,
      }),
    ).toEqual(['Ada', 'Ada', 'Cy'])
  })

  it('leaves a hidden side out of the schema', () => {
    for (const type of ['Label', 'LabelWhere', 'LabelOrder']) expect(fieldsOf(api, type)).not.toContain('recipes')
    expect(fieldsOf(api, 'Recipe').filter((name) => name.startsWith('credits'))).toEqual([])
    expect(Object.keys(api.gateway.schema.getTypeMap()).filter((name) => name.startsWith('Credit'))).toEqual([])
  })

  it('still counts, filters and sorts by the visible side', async () => {
    const query =
      '{ recipes(where: { labels: { some: {} } }, orderBy: { labels: { _count: DESC } }) { name labelsAggregate { count } } }'
    expect(await values(api, query)).toEqual(['cake', 2, 'bread', 1])
  })

  it('reads an implicit self relation the way round that Prisma Client does', async () => {
    const names = { select: { name: true }, orderBy: { id: 'asc' } }
    const cooks = await api.gateway.prisma.cook.findMany({
      select: { follows: names, followers: names },
      orderBy: { id: 'asc' },
    })
    expect(await api.data('{ cooks { follows { name } followers { name } } }')).toEqual({ cooks })
  })
})

const office = `
model Project {
  id Int @id
  /// @api.name(slug)
  code String @unique @map("PRJ_CD")
  /// @api.deprecated("Use slug.")
  oldName String? @map("old name")
  /// @api.hidden
  secret String?
  tasks Task[]
  memos Memo[]
  detail Detail?
  @@map("tbl_projects")
}
model Detail {
  id Int @id
  project Project @relation(fields: [id], references: [id])
  text String
}
model Task {
  id Int
  projectId Int
  project Project @relation(fields: [projectId], references: [id])
  title String
  steps Step[]
  @@id([id, projectId])
  @@unique([projectId, title])
}
model Step {
  name String @id
  taskId Int
  projectId Int
  task Task @relation(fields: [taskId, projectId], references: [id, projectId])
}
/// @api.plural(memoranda)
model Memo {
  id Int @id
  projectCode String
  project Project @relation(fields: [projectCode], references: [code])
  senderId Int
  sender User @relation("Sent", fields: [senderId], references: [id])
  receiverId Int?
  receiver User? @relation("Received", fields: [receiverId], references: [id])
}
model User {
  id Int @id
  sent Memo[] @relation("Sent")
  received Memo[] @relation("Received")
}`

describe.each(dialects)('keys and legacy names on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: office,
    seed: `insert into tbl_projects values (1, 'alpha', 'A', 's'), (2, 'beta', null, 's'); insert into "Detail" values (2, 'long');
      insert into "Task" values (1, 1, 'plan'), (2, 1, 'build'), (1, 2, 'plan');
      insert into "Step" values ('sketch', 1, 2), ('saw', 2, 1);
      insert into "User" values (1), (2); insert into "Memo" values (1, 'beta', 1, 2), (2, 'beta', 1, null), (3, 'alpha', 2, 2);`,
  })

  it('keeps two relations to one model apart', async () => {
    expect(await api.data('{ users { sent { id } received { id } } }')).toEqual({
      users: [
        { sent: [{ id: 1 }, { id: 2 }], received: [] },
        { sent: [{ id: 3 }], received: [{ id: 1 }, { id: 3 }] },
      ],
    })
    expect(await values(api, '{ memoranda { sender { id } receiver { id } } }')).toEqual([1, 2, 1, null, 2, 2])
  })

  it('looks up by any unique key', async () => {
    const query = `{ a: task(by: { id: 2, projectId: 1 }) { title } b: task(by: { title: "plan", projectId: 2 }) { id }
      c: task(by: { id: 2, projectId: 2 }) { id } project(by: { slug: "beta" }) { id } step(by: { name: "saw" }) { taskId } }`
    expect(await values(api, query)).toEqual(['build', 1, null, 2, 2])
  })

  it('batches over composite keys, and over a key that is not the primary one', async () => {
    expect(await values(api, '{ tasks { id projectId steps { name task { project { slug } } } } }')).toEqual([
      1,
      1,
      1,
      2,
      'sketch',
      'beta',
      2,
      1,
      'saw',
      'alpha',
    ])
    expect(await values(api, '{ projects { memos { id project { slug } } } }')).toEqual([
      3,
      'alpha',
      1,
      'beta',
      2,
      'beta',
    ])
  })

  it('reads a one-to-one from the side that holds no key', async () => {
    expect(await values(api, '{ projects { detail { text } } }')).toEqual([null, 'long'])
    expect(
      await values(
        api,
        '{ a: projects(where: { detail: null }) { id } b: projects(where: { detail: { _exists: true } }) { id } }',
      ),
    ).toEqual([1, 2])
  })

  it('serves mapped, renamed, deprecated and hidden fields', async () => {
    expect(
      await values(
        api,
        '{ projects(where: { slug: { startsWith: "a" } }, orderBy: { oldName: ASC }) { slug oldName } }',
      ),
    ).toEqual(['alpha', 'A'])
    expect(api.gateway.schema.getType('Project').getFields().oldName.deprecationReason).toBe('Use slug.')
    for (const type of ['Project', 'ProjectWhere', 'ProjectOrder']) expect(fieldsOf(api, type)).not.toContain('secret')
  })
})

describe.each(dialects)('a view with no key on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: 'view Sale {\n city String\n amount Int?\n}',
    ddl: `create table "raw" (city text not null, amount integer); create view "Sale" as select * from "raw";
      insert into "raw" values ('Oslo', 5), ('Oslo', 5), ('Rome', null), ('Oslo', 5), ('Bern', 1);`,
  })

  it('gives every row, none merged', async () => {
    expect(await values(api, '{ sales(where: { amount: { not: 1 } }, orderBy: { city: DESC }) { city } }')).toEqual([
      'Rome',
      'Oslo',
      'Oslo',
      'Oslo',
    ])
    expect(await values(api, '{ sales { __typename } }')).toHaveLength(5)
  })

  it('aggregates and groups', async () => {
    expect(await values(api, '{ salesAggregate { count sum { amount } } salesGroups(by: [city]) { count } }')).toEqual([
      5,
      '16',
      1,
      3,
      1,
    ])
  })

  it('has no lookup, connection or nodeId', () => {
    expect(
      fieldsOf(api, 'Query')
        .filter((name) => name.startsWith('sale'))
        .sort(),
    ).toEqual(['sales', 'salesAggregate', 'salesGroups'])
    expect(fieldsOf(api, 'Sale')).toEqual(['city', 'amount'])
  })
})
