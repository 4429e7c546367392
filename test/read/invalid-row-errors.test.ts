import { execute, parse } from 'graphql'
import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'

const schema = `
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Cat, value: "cat")
/// @api.variant(Dog, value: "dog")
model Pet {
  id Int @id
  kind String
  /// @api.only(Cat, required: true)
  lives Int?
  ownerId Int?
  owner Owner? @relation(fields: [ownerId], references: [id])
  visits Visit[]
}
model Owner {
  id Int @id
  name String
  /// @api.enum(Ink, values: { RED: "r", BLUE: "b" })
  ink String?
  pets Pet[]
}
model Visit {
  id Int @id
  petId Int?
  pet Pet? @relation(fields: [petId], references: [id])
  /// @api.enum(Mood, values: { CALM: "c" })
  mood String
}`

const seed = `insert into "Owner" values (1, 'Ann', 'r'), (2, 'Bob', 'green'), (3, 'Cy', 'pink');
  insert into "Pet" values (1, 'cat', 9, 1), (2, 'cat', null, 2), (3, 'dog', null, 2), (4, 'newt', null, 3);
  insert into "Visit" values (1, 1, 'c'), (2, 2, 'c'), (3, 2, 'c'), (4, 3, '?'), (5, 4, 'c');`

describe.each(dialects)('errors for invalid rows on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed })

  it.each([
    ['nullable fields', '{ owners { name ink } }', 1, 2],
    ['a non-null field, up to the root', '{ visits { mood } }', 1, 1],
    ['a row of no known type', '{ visits { pet { __typename } } }', 1, 1],
    ['a field of one subtype', '{ visits(first: 4) { pet { ... on Cat { lives } ... on Dog { lives: id } } } }', 1, 2],
    ['a batched list', '{ owner(by: { id: 2 }) { name pets { ... on Cat { lives } } } }', 2, 1],
    ['a list that parents share', '{ visits(first: 3) { pet { owner { pets { owner { ink } } } } } }', 2, 4],
    ['a shared list that fails', '{ visits(first: 4) { pet { owner { pets { ... on Cat { lives } } } } } }', 2, 3],
    [
      'errors before a propagated one',
      '{ pet(by: { id: 2 }) { a: owner { ink } ... on Cat { lives } b: owner { ink } } }',
      1,
      2,
    ],
    ['a connection', '{ ownersConnection { totalCount edges { cursor node { ink } } } }', 2, 2],
    ['a field that is selected twice', '{ owners { ink ...F } } fragment F on Owner { __typename ink }', 1, 2],
    ['an alias of __proto__', '{ owners { __proto__: ink } }', 1, 2],
    ['a valid root field beside it', '{ __typename dogs { id } pet(by: { id: 4 }) { id } }', 2, 1],
  ])('are those of graphql-js, from one run: %s', async (_, query, statements, errorCount) => {
    const { data, errors, extensions } = await api.run(query)
    const reference = await execute({ schema: api.gateway.schema, document: parse(query), contextValue: {} })
    const expected = JSON.parse(JSON.stringify(reference))

    expect(errors?.map((error) => error.extensions.code)).toEqual(Array(errorCount).fill('INVALID_ROW'))
    expect(errors).toEqual(expected.errors)
    expect(JSON.stringify(data)).toBe(JSON.stringify(expected.data))
    expect(extensions.sql).toHaveLength(statements)
  })

  it('name the key of a row whose key was not selected', async () => {
    const { message } = await api.error('{ owners { ink } }')
    expect(message).toMatch(/^The Owner row with id 2, in the table "Owner", holds no valid Ink in "ink"/)
  })
})

describe.each(dialects)('a missing target of a required relation on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `datasource db {
        provider = "${dialect}"
        relationMode = "prisma"
      }
      model Link {
        id Int @id
        nextId Int
        next Link @relation("chain", fields: [nextId], references: [id], onDelete: Restrict, onUpdate: Restrict)
        previous Link[] @relation("chain")
        @@index([nextId])
      }`,
    seed: `insert into "Link" values ${Array.from({ length: 40 }, (_, index) => `(${index + 1}, ${index + 2})`)}`,
    limits: { depth: 50 },
  })

  it('nulls its parents also where the relation had to be fetched by a statement of its own', async () => {
    const query = `{ link(by: { id: 1 }) { ${'next { '.repeat(40)}id${' }'.repeat(40)} } }`
    const { data, errors, extensions } = await api.run(query)
    const expected = await execute({ schema: api.gateway.schema, document: parse(query), contextValue: {} })

    expect(data).toEqual({ link: null })
    expect(errors?.map(({ path }) => path)).toEqual(expected.errors?.map(({ path }) => path))
    expect(extensions.sql).toHaveLength(2)
  })
})
