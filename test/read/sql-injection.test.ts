import { describe, expect, it } from 'vitest'
import { inserts, quote } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { paginateBothWays, values } from '../support/queries.ts'

const texts = [
  "'; drop table x; --",
  '" or ""="',
  '\\',
  "\\'",
  '$1 ? :a @b',
  '{a,"b"}',
  '/* */',
  'NULL',
  '%s $& $$',
  '😀\n\t',
  '__proto__',
  '1',
  '01',
]
const [parent, child, key, kind, link] = ['pa"rent; --', "chi'ld $1 ?", 'k"e\\y', 'select', 'a.b) or (1=1']
const tag = 'o\'\\"; -- $1 ?'
const text = JSON.stringify

const schema = `
/// @api.discriminator(kind, value: "plain")
/// @api.variant(Odd, value: ${text(tag)})
model Owner {
  name String @id @map(${text(key)})
  kind String @map(${text(kind)})
  things Thing[]
  @@map(${text(parent)})
}
model Thing {
  id Int @id
  /// @api.enum(Mark, values: { ODD: ${text(tag)} })
  mark String
  data Json
  ownerName String @map(${text(link)})
  owner Owner @relation(fields: [ownerName], references: [name])
  @@map(${text(child)})
}`

describe.each(dialects)('text with quotes, backslashes and SQL on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    ddl: `create table ${quote(parent)} (${quote(key)} text primary key, ${quote(kind)} text not null);
      create table ${quote(child)} (id integer primary key, mark text not null, data jsonb not null, ${quote(link)} text not null);`,
    seed: inserts({
      [parent]: texts.map((name) => ({ [key]: name, [kind]: tag })),
      [child]: texts.map((name, id) => ({ id, mark: tag, data: { [name]: name }, [link]: name })),
    }),
  })

  it.each(texts)('stays text as a key, a filter and a Json path: %j', async (name) => {
    const fields = (value) => `{ odd(by: { name: ${value} }) { things { owner { name } } }
      a: owners(where: { name: { in: [${value}], contains: ${value}, endsWith: ${value}, mode: INSENSITIVE } }) { name }
      b: things(where: { mark: { equals: ODD }, data: { path: [${value}], equals: ${text(name)} } }) { ownerName } }`
    expect(await values(api, fields(text(name)))).toEqual([name, name, name])
    expect(await values(api, `query ($name: String!) ${fields('$name')}`, { variables: { name } })).toEqual([
      name,
      name,
      name,
    ])
  })

  it('stays text in cursors, batches, groups and node ids', async () => {
    const met = await paginateBothWays(api, { field: 'ownersConnection', select: 'name' })
    expect(met.toSorted()).toEqual(texts.toSorted())
    expect(await values(api, '{ owners { things { ownerName } } }')).toEqual(met)
    expect(
      await values(api, '{ thingsGroups(by: [ownerName], orderBy: { max: { id: ASC } }) { key { ownerName } } }'),
    ).toEqual(texts)
    const ids = await values(api, '{ owners { nodeId } }')
    expect(await values(api, `{ nodes(nodeIds: ${text(ids)}) { ... on Odd { name } } }`)).toEqual(met)
  })
})
