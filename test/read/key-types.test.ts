import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { fieldsOf, paginateBothWays, values } from '../support/queries.ts'

const uuid = (n) => `00000000-0000-4000-8000-00000000000${n}`
const day = (n) => `2020-01-0${n}T00:00:00.000Z`

/** `[model, Prisma type, PostgreSQL's native type, the nth key]` */
const keys = [
  ['Code', 'String', '@db.VarChar(10)', (n) => `k${n}`],
  ['Pad', 'String', '@db.Char(2)', (n) => `k${n}`],
  ['Guid', 'String', '@db.Uuid', uuid],
  ['Small', 'Int', '@db.SmallInt', (n) => n],
  ['Large', 'BigInt', '', (n) => `900719925474099${n}`],
  ['Amount', 'Decimal', '@db.Decimal(6, 2)', (n) => `${n}.5`],
  ['Moment', 'DateTime', '', day],
  ['Day', 'DateTime', '@db.Date', day],
  ['Grade', 'Letter', '', (n) => `L${n}`],
]

const trees = (dialect) =>
  keys
    .map(([name, type, native]) => {
      const attribute = dialect === 'sqlite' ? '' : native
      return `/// @api.implements(Branch)
        model ${name} {
          key ${type} @id ${attribute}
          rank Int
          /// @api.fallback(parent)
          colour String? ${dialect === 'sqlite' ? '' : `@db.VarChar(${name.length})`}
          parentKey ${type}? ${attribute}
          /// @api.tree
          parent ${name}? @relation("Tree", fields: [parentKey], references: [key])
          children ${name}[] @relation("Tree")
          @@index([parentKey])
        }`
    })
    .join('\n')

describe.each(dialects)('keys of every type on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `${trees(dialect)}\nenum Letter {\n L1\n L2\n L3\n}`,
    seed: keys
      .map(
        ([name, , , key]) =>
          `insert into "${name}" values ('${key(1)}', 1, 'red', null), ('${key(2)}', 2, null, '${key(1)}'), ('${key(3)}', 3, null, '${key(2)}');`,
      )
      .join(''),
  })

  it.each(keys)('walks a tree of %s', async (name, _type, _native, key) => {
    const query = `{ ${name.toLowerCase()}s(where: { rank: { equals: 2 } }) { colour ancestors { key } descendants { key } children(first: 1) { key } } }`
    expect(await values(api, query)).toEqual(['red', key(1), key(3), key(3)])
  })

  it('pages over an interface whose members each have another type of key', async () => {
    const names = keys.map(([name]) => name).sort()
    expect(
      await paginateBothWays(api, {
        field: 'branchesConnection',
        args: 'orderBy: { colour: ASC }',
        select: '__typename rank',
        size: 2,
      }),
    ).toEqual(names.flatMap((name) => [name, 1, name, 2, name, 3]))
  })
})

const schema = (dialect) => `
/// @api.link(subject, to: [Page, Upload, Account], fields: [subjectKey], type: subjectType, inverse: events)
model Event {
  id Int @id
  subjectType String
  subjectKey String
}
model Page {
  id Int @id
  weights Weight[]
}
model Upload {
  id String @id ${dialect === 'sqlite' ? '' : '@db.Uuid'}
}
model Account {
  /// @api.hidden
  id BigInt @id
  handle String @unique
  /// @api.fallback(team)
  theme String?
  teamCode String?
  team Team? @relation("Members", fields: [teamCode], references: [code])
  leads Team[] @relation("Lead")
}
model Team {
  id Int @id
  code String @unique
  /// @api.fallback(parent)
  theme String?
  parentCode String?
  /// @api.tree
  parent Team? @relation("Tree", fields: [parentCode], references: [code])
  children Team[] @relation("Tree")
  members Account[] @relation("Members")
  leadId BigInt?
  lead Account? @relation("Lead", fields: [leadId], references: [id])
}
model Weight {
  id Int @id
  ratio Float
  price Decimal
  text String
  pageId Int
  page Page @relation(fields: [pageId], references: [id])
  @@index([pageId])
}
model Entry {
  year Int
  number Int
  text String
  credit Credit?
  @@id([year, number])
}
/// @api.base(Entry)
model Credit {
  n Int
  y Int
  amount Int
  entry Entry @relation(fields: [y, n], references: [year, number])
  @@id([y, n])
}`

describe.each(dialects)('unusual keys on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `insert into "Page" values (1), (2); insert into "Upload" values ('${uuid(1)}');
      insert into "Team" values (1, 'top', 'dark', null, null), (2, 'mid', null, 'top', null), (3, 'low', null, 'mid', null);
      insert into "Account" values (9007199254740993, 'zed', null, 'low'), (9007199254740995, 'amy', null, null);
      insert into "Event" values (1, 'Page', '1'), (2, 'Upload', '${uuid(1)}'), (3, 'Account', '9007199254740993'),
        (4, 'Page', '01'), (5, 'Page', 'x'), (6, 'Upload', '1'), (7, 'Page', '99999999999999999999');
      insert into "Weight" values (1, 0.30000000000000004, 0.1234567890123456, '[1]', 1), (2, 1.7976931348623157e308, 1e21, '"', 2);
      insert into "Entry" values (2020, 1, 'a'), (1, 2020, 'b'); insert into "Credit" values (1, 2020, 50);`,
  })

  it('links one text column to keys of several types, and back', async () => {
    expect(await values(api, '{ events { subject { __typename } } }')).toEqual([
      'Page',
      'Upload',
      'Account',
      null,
      null,
      null,
      null,
    ])
    expect(
      await values(api, '{ pages { events { id } } uploads { events { id } } accounts { events { id } } }'),
    ).toEqual([1, 2, 3])
  })

  it('writes such a link, and enforces it on delete', async () => {
    const create = 'createEvent(data: { id: 8, subject: { create: { Page: { id: 3 } } } }) { subjectKey }'
    const connect = 'updateEvent(by: { id: 8 }, data: { subject: { connect: { Page: { id: 2 } } } }) { subjectKey }'
    const adopt = 'updatePage(by: { id: 3 }, data: { events: { connect: [{ id: 8 }] } }) { events { subjectKey } }'
    expect(await values(api, `mutation { ${create} ${connect} ${adopt} }`)).toEqual(['3', '2', '3'])
    expect(await api.errorCode('mutation { deletePage(by: { id: 3 }) { id } }')).toBe('FOREIGN_KEY_VIOLATION')
    const padded = 'mutation { updateEvent(by: { id: 8 }, data: { subjectKey: "03" }) { id } }'
    expect(await api.errorCode(padded)).toBe('FOREIGN_KEY_VIOLATION')
    await api.data('mutation { deleteEvent(by: { id: 8 }) { id } deletePage(by: { id: 3 }) { id } }')
  })

  it('keeps a hidden key out of node ids, cursors and the default order', async () => {
    const { accountsConnection } = await api.data('{ accountsConnection { edges { cursor node { nodeId handle } } } }')
    expect(accountsConnection.edges.map(({ node }) => node.handle)).toEqual(['amy', 'zed'])
    const [{ cursor, node }] = accountsConnection.edges
    for (const token of [cursor, node.nodeId])
      expect(Buffer.from(token, 'base64url').toString()).not.toContain('900719')
    expect(await values(api, `{ node(nodeId: "${node.nodeId}") { ... on Account { handle } } }`)).toEqual(['amy'])
    expect(fieldsOf(api, 'AccountKey')).not.toContain('id')
  })

  it('walks a tree, and falls back, by a key that is not the primary one', async () => {
    expect(
      await values(api, '{ team(by: { id: 2 }) { ancestors { code } descendants { code } } accounts { theme } }'),
    ).toEqual(['top', 'low', null, 'dark'])
  })

  it('keeps values exact in a list that is limited for each parent', async () => {
    expect(await values(api, '{ pages { weights(first: 1) { ratio price text } } }')).toEqual([
      0.30000000000000004,
      '0.1234567890123456',
      '[1]',
      1.7976931348623157e308,
      '1000000000000000000000',
      '"',
    ])
  })

  it('joins a subtype by a composite key whose columns have other names', async () => {
    expect(
      await values(api, '{ entries { text ... on Credit { amount } } credit(by: { year: 2020, number: 1 }) { text } }'),
    ).toEqual(['b', 'a', 50, 'a'])
  })
})

describe('a SQLite column that ignores letter case', () => {
  const api = useGateway({
    dialect: 'sqlite',
    schema: 'model Word {\n id Int @id\n text String\n}',
    ddl: 'create table "Word" (id integer primary key, text text not null collate nocase)',
    seed: `insert into "Word" values (1, 'b'), (2, 'A'), (3, 'a'), (4, 'B')`,
  })

  it('is still filtered and grouped by exact text', async () => {
    expect(await values(api, '{ words(where: { text: { equals: "a" } }) { id } }')).toEqual([3])
    expect(
      await values(
        api,
        '{ wordsGroups(by: [text], having: { key: { text: { in: ["a", "B"] } } }) { key { text } count } }',
      ),
    ).toEqual(['B', 1, 'a', 1])
  })

  it('pages in its own order', async () => {
    expect(
      await paginateBothWays(api, { field: 'wordsConnection', args: 'orderBy: { text: ASC }', select: 'id' }),
    ).toEqual([2, 3, 1, 4])
  })
})
