import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { ADMIN, ANN, addFirms, FAR_DAY, ZOO_ROWS, zoo } from './zoo.ts'
import { extend } from './zoo-extension.ts'

const names = (rows) => rows.map((row) => row.name)

describe.each(dialects)('computed fields and custom queries on %s', (dialect) => {
  const api = useGateway({ dialect, schema: zoo(), seed: ZOO_ROWS, extend })

  it('computes fields at each level of a table-per-type hierarchy', async () => {
    expect(
      (await api.data('{ parties { label heads ... on Person { adult } ... on Vet { plate } } }')).parties,
    ).toEqual([
      { label: 'Ann <ann@example.com>', heads: 3, adult: false },
      { label: 'Bo <bo@example.com>', heads: 1, adult: true, plate: 'Dr Bo, V-2' },
      { label: 'Acme Ltd <acme@example.com>', heads: 0 },
    ])
  })

  it('computes fields of variants and of an interface across tables, with no further statement', async () => {
    const { data, extensions } = await api.run('{ animals { chipped doubled ... on Cat { spent } } homes { roomy } }')
    expect(data).toEqual({
      animals: [
        { chipped: true, doubled: '3', spent: 0 },
        { chipped: false, doubled: '5' },
        { chipped: false, doubled: '7', spent: 2 },
      ],
      homes: [{ roomy: false }, { roomy: true }],
    })
    expect(extensions.sql).toHaveLength(2)
  })

  it('keeps two selects of one relation apart', async () => {
    const { cats } = await api.data('{ cats { a: bigMeals(over: 7) b: bigMeals(over: 15) lastMeal { grams note } } }')
    expect(cats).toEqual([
      { a: 2, b: 1, lastMeal: { grams: 20, note: `Tom ${BigInt(FAR_DAY) + 1n}` } },
      { a: 0, b: 0, lastMeal: { grams: 5, note: 'Kit 2' } },
    ])
  })

  it('gives the rows of a custom query their types and navigations, in its order, without deleted ones', async () => {
    expect(
      (await api.data('{ everyAnimal { __typename keeper { label } mealsAggregate { count } } }')).everyAnimal,
    ).toEqual([
      { __typename: 'Cat', keeper: { label: 'Bo <bo@example.com>' }, mealsAggregate: { count: 1 } },
      { __typename: 'Dog', keeper: { label: 'Ann <ann@example.com>' }, mealsAggregate: { count: 0 } },
      { __typename: 'Cat', keeper: { label: 'Ann <ann@example.com>' }, mealsAggregate: { count: 2 } },
    ])
    expect((await api.data('{ everyPerson { __typename name pets(take: 2) { name } } }')).everyPerson).toEqual([
      { __typename: 'PlainPerson', name: 'Ann', pets: [{ name: 'Rex' }] },
      { __typename: 'Vet', name: 'Bo', pets: [{ name: 'Kit' }] },
    ])
  })

  it('takes any object with a key as a row', async () => {
    expect(
      await api.data(
        '{ keysOnly { name } someHomes { size } attractions { ... on Cat { spent } ... on Weather { sky } } }',
      ),
    ).toEqual({
      keysOnly: [{ name: 'Kit' }, { name: 'Tom' }, { name: 'Kit' }],
      someHomes: [{ size: 50 }, { size: 4 }],
      attractions: [{ sky: 'blue' }, { spent: 0 }],
    })
    expect(await api.error('{ keyless { name } }')).toMatchObject({
      message: expect.stringContaining('Cat without id'),
      extensions: { code: 'INVALID_ROW' },
    })
  })

  it("serves a Prisma object of the user's own, which may lead back to generated types", async () => {
    expect((await api.data('{ portraits { name keeper { __typename label } } }')).portraits).toEqual([
      { name: 'Tom', keeper: { __typename: 'PlainPerson', label: 'Ann <ann@example.com>' } },
    ])
  })

  it('runs as many statements for hundreds of rows as for three', async () => {
    const query = '{ everyAnimal { bigMeals(over: 0) keeper { label heads pets { meals { note } } } } }'
    await addFirms(api, 1)
    const few = await api.run(query)
    await api.exec(
      'DELETE FROM "Meal" WHERE "animalId" = 100; DELETE FROM "Animal" WHERE id = 100; DELETE FROM "Firm" WHERE id = 100; DELETE FROM "Party" WHERE id = 100',
    )
    await addFirms(api, 300)
    const many = await api.run(query)
    expect(many.errors).toBeUndefined()
    expect(many.data.everyAnimal).toHaveLength(303)
    expect(many.extensions.sql).toHaveLength(few.extensions.sql.length)
  })

  it("explains Prisma Client's statements too", async () => {
    const { extensions } = await api.run('{ named(name: "Tom") { name } }')
    expect(extensions.sql.map(({ rows }) => rows)).toEqual([1, 1])
  })
})

describe.each(dialects)('a select over thousands of compound keys on %s', (dialect) => {
  const api = useGateway({ dialect, schema: zoo(), extend })

  it('meets no limit of the database', async () => {
    await addFirms(api, 2100)
    const { meals } = await api.data('{ meals { note animal { bigMeals(over: 0) } } }')
    expect(meals).toEqual(
      Array.from({ length: 2100 }, (_, at) => ({ note: `C${100 + at} 2`, animal: { bigMeals: 1 } })),
    )
  })
})

describe.each(dialects)('custom fields under access rules on %s', (dialect) => {
  const api = useGateway({ dialect, schema: zoo({ rules: true }), seed: ZOO_ROWS, extend })

  it('leaves out the rows that the caller may not read', async () => {
    const query = '{ everyAnimal { name } }'
    expect(names((await api.data(query, ADMIN)).everyAnimal)).toEqual(['Kit', 'Rex', 'Tom'])
    expect(names((await api.data(query, ANN)).everyAnimal)).toEqual(['Rex', 'Tom'])
    expect((await api.data(query)).everyAnimal).toEqual([])
    expect(await api.errorCode('{ named(name: "Kit") { name } }', ANN)).toBe('NOT_FOUND')
  })

  it('applies them to navigations, to t.relation and to fields', async () => {
    const { everyPerson } = await api.data('{ everyPerson { animals { name } pets { name price } } }', ANN)
    expect(everyPerson).toEqual([
      {
        animals: [{ name: 'Tom' }, { name: 'Rex' }],
        pets: [
          { name: 'Rex', price: null },
          { name: 'Tom', price: null },
        ],
      },
      { animals: [], pets: [] },
    ])
  })

  it('lets a resolver read what is stored, and know who asks', async () => {
    expect(await api.data('{ whoAmI cats { price doubled } vets { heads } }', ANN)).toEqual({
      whoAmI: '1',
      cats: [{ price: null, doubled: '3' }],
      vets: [{ heads: 1 }],
    })
  })

  it("hides a custom mutation's result, though not its write", async () => {
    expect(await api.data('mutation { rename(id: 3, name: "Kat") { name } }', ANN)).toEqual({ rename: null })
    expect(await api.sql('SELECT name FROM "Animal" WHERE id = 3')).toEqual([['Kat']])
  })
})
