import { describe, expect, test } from 'vitest'
import { block, useIntrospected } from '../introspect/support.ts'
import { dialects } from '../support/index.ts'
import { paginateBothWays, values } from '../support/queries.ts'
import { mutate, refused } from '../write/support.ts'

describe.runIf(dialects.includes('postgresql'))('domains', () => {
  const found = useIntrospected(
    'postgresql',
    () => `
      CREATE DOMAIN stars AS int NOT NULL DEFAULT 3 CONSTRAINT one_to_five CHECK (VALUE BETWEEN 1 AND 5);
      CREATE DOMAIN good_stars AS stars CONSTRAINT above_two CHECK (VALUE > 2);
      CREATE DOMAIN remark AS text DEFAULT 'none';
      CREATE TABLE review (id int PRIMARY KEY, food stars, room good_stars, view stars DEFAULT 5, remark remark);

      CREATE TYPE size AS ENUM ('small', 'medium', 'large');
      CREATE DOMAIN cup AS size;
      CREATE DOMAIN paper_cup AS cup NOT NULL DEFAULT 'small' CONSTRAINT not_large CHECK (VALUE::size <> 'large');
      CREATE TABLE lid (fits cup PRIMARY KEY, price int NOT NULL);
      CREATE TABLE drink (id int PRIMARY KEY, cup cup, to_go paper_cup, plain size, offered cup[]);
      INSERT INTO drink VALUES (1, 'large', 'medium', 'small', '{small}'), (2, 'small', 'small', 'large', '{large}'),
        (3, 'medium', 'small', 'large', '{}')`,
  )

  test("introspection leaves a domain's default to the database", () => {
    expect(block(found.schema, 'Review')).toContain(
      'food Int @default(dbgenerated())\nroom Int @default(dbgenerated())\nview Int @default(5)\n',
    )
  })

  test('a default fills what is left out, in one row or in several', async () => {
    const all = '{ food room view remark }'
    expect(await mutate(found.api, `createReview(data: { id: 1 }) ${all}`)).toEqual([3, 3, 5, 'none'])
    expect(
      await mutate(found.api, `createReviews(data: [{ id: 2, food: 1, remark: null }, { id: 3, room: 4 }]) ${all}`),
    ).toEqual([1, 3, 5, null, 3, 4, 5, 'none'])
  })

  test.each([
    ['createReview(data: { id: 9, food: 6 }) { id }', /one_to_five/],
    ['createReviews(data: [{ id: 8 }, { id: 9, room: 2 }]) { id }', /above_two.*data\[1]/],
    ['updateDrinks(where: { _all: true }, data: { toGo: large }) { count }', /not_large/],
  ])('a check refuses %s', (mutation, message) => refused(found.api, mutation, 'RULE_VIOLATION', message))

  test.each([
    ['cup: { equals: small }', [2]],
    ['cup: { in: [small, large] }', [1, 2]],
    ['toGo: { equals: small }', [2, 3]],
    ['plain: { equals: small }', [1]],
    ['offered: { hasSome: [large] }', [2]],
  ])('one over an enum is filtered by %s', async (where, ids) => {
    expect(await values(found.api, `{ drinks(where: { ${where} }) { id } }`)).toEqual(ids)
  })

  test('one over an enum sorts and pages in the order of its values', async () => {
    const page = { field: 'drinksConnection', args: 'orderBy: { cup: ASC }', select: 'id' }
    expect(await paginateBothWays(found.api, page)).toEqual([2, 3, 1])
  })

  test('one over an enum can be a key', async () => {
    const { api } = found
    await mutate(api, 'createLids(data: [{ fits: small, price: 1 }, { fits: large, price: 2 }]) { fits }')
    expect(await mutate(api, 'updateLid(by: { fits: large }, data: { price: 5 }) { price }')).toEqual([5])
    expect(await mutate(api, 'deleteLids(where: { _all: true }) { count }')).toEqual([2])
  })
})
