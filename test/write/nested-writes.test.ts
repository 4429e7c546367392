import { describe, expect, test } from 'vitest'
import { times } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { statements, values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('nested writes on %s', (dialect) => {
  describe('a family, its members and their bicycles', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Family {
          id String @id @default(cuid())
          name String @unique
          members Member[]
        }
        model Member {
          id Int @id @default(autoincrement())
          name String @unique
          age Int?
          familyId String
          family Family @relation(fields: [familyId], references: [id])
          townId Int?
          town Town? @relation(fields: [townId], references: [id])
          bicycles Bicycle[]
          clubs Club[]
        }
        model Bicycle {
          serial String @id
          memberId Int?
          member Member? @relation(fields: [memberId], references: [id])
        }
        model Town {
          id Int @id @default(autoincrement())
          name String @unique
          members Member[]
        }
        model Club {
          id Int @id @default(autoincrement())
          name String @unique
          members Member[]
        }`,
    })
    const family = (name, members) => `createFamily(data: { name: "${name}", members: { create: [${members}] } })`

    test('are saved in one mutation, or not at all', async () => {
      const members = (serial) =>
        `{ name: "Ann", bicycles: { create: [{ serial: "a" }, { serial: "b" }] } }, { name: "Bob", bicycles: { create: { serial: "${serial}" } } }`
      const error = await refused(
        api,
        `${family('Lee', members('a'))} { name }`,
        'UNIQUE_VIOLATION',
        /Another Bicycle already has this serial/,
      )
      expect(error.extensions).toMatchObject({
        type: 'Bicycle',
        field: 'serial',
        inputPath: 'data.members.create[1].bicycles.create[0].serial',
      })
      expect(await mutate(api, `${family('Lee', members('c'))} { members { name bicycles { serial } } }`)).toEqual([
        'Ann',
        'a',
        'b',
        'Bob',
        'c',
      ])
    })

    test('a failed field rolls back the earlier ones, and each field sees those before it', async () => {
      await refused(
        api,
        'a: createTown(data: { name: "T" }) { id } b: createTown(data: { name: "T" }) { id } c: createTown(data: { name: "U" }) { id }',
        'UNIQUE_VIOLATION',
      )
      const add = (serial) =>
        `${serial}: createBicycle(data: { serial: "${serial}", member: { connect: { name: "Bob" } } }) { member { bicycles { serial } } }`
      expect(await mutate(api, `${add('d')} ${add('e')}`)).toEqual(['c', 'd', 'c', 'd', 'e'])
    })

    test('connect never inserts, and one connectOrCreate or _ref twice makes one row', async () => {
      await refused(
        api,
        `${family('Roe', '{ name: "X", town: { connect: { name: "York" } } }')} { name }`,
        'NOT_FOUND',
        /no Town with name "York"/,
      )
      const york = 'town: { connectOrCreate: { by: { name: "York" }, create: { name: "York" } } }'
      const chess =
        'clubs: { connectOrCreate: [{ by: { name: "Chess" }, create: { name: "Chess" } }, { by: { name: "Chess" }, create: { name: "Chess" } }] }'
      const members = `{ name: "C", ${york}, ${chess} }, { name: "D", ${york}, ${chess} },
        { name: "E", town: { connect: { _ref: "t" } } }, { name: "F", town: { create: { _ref: "t", name: "Bath" } } }`
      expect(
        await mutate(
          api,
          `${family('Roe', members)} { members(orderBy: { name: ASC }) { town { name } clubs { name } } }`,
        ),
      ).toEqual(['York', 'Chess', 'York', 'Chess', 'Bath', 'Bath'])
      expect([await count(api, 'Town'), await count(api, 'Club')]).toEqual([2, 1])
    })

    test('a _ref must be given once', async () => {
      await refused(
        api,
        `${family('Poe', '{ name: "X", town: { connect: { _ref: "t" } } }')} { name }`,
        'BAD_USER_INPUT',
        /No row created .* "t"/,
      )
      await refused(
        api,
        'createTowns(data: [{ _ref: "t", name: "P" }, { _ref: "t", name: "Q" }]) { id }',
        'BAD_USER_INPUT',
        /Two rows/,
      )
    })

    test('changes one field or one foreign key, or nulls it', async () => {
      const change = (data) =>
        mutate(api, `updateMember(by: { name: "C" }, data: { ${data} }) { age town { name } family { name } }`)
      const [bath] = await values(api, '{ town(by: { name: "Bath" }) { id } }')
      expect(await change('age: 3')).toEqual([3, 'York', 'Roe'])
      expect(await change(`townId: ${bath}`)).toEqual([3, 'Bath', 'Roe'])
      expect(await change('townId: null, _increment: { age: 2 }')).toEqual([5, null, 'Roe'])
      await refused(
        api,
        'updateMember(by: { name: "C" }, data: { name: null }) { id }',
        'BAD_USER_INPUT',
        /Member.name cannot be null/,
      )
      await refused(
        api,
        `updateMember(by: { name: "C" }, data: { townId: ${bath}, town: { connect: { name: "York" } } }) { id }`,
        'BAD_USER_INPUT',
        /two different values/,
      )
    })

    test('a failed foreign key names the type and field', async () => {
      const error = await refused(
        api,
        'updateMember(by: { name: "C" }, data: { townId: 99 }) { id }',
        'FOREIGN_KEY_VIOLATION',
        /Member.townId is 99/,
      )
      expect(error.extensions).toMatchObject({ type: 'Member', field: 'townId', inputPath: 'data.townId' })
      await refused(
        api,
        'deleteFamily(by: { name: "Lee" }) { id }',
        'FOREIGN_KEY_VIOLATION',
        /Member.familyId still points at this Family/,
      )
      await refused(
        api,
        'updateFamily(by: { name: "Lee" }, data: { members: { set: [] } }) { id }',
        'FOREIGN_KEY_VIOLATION',
        /Member.familyId is required/,
      )
    })

    test('steps on a list reach only its own rows, in their fixed order', async () => {
      const ann = (steps) =>
        `updateMember(by: { name: "Ann" }, data: { bicycles: { ${steps} } }) { bicycles { serial } }`
      for (const step of [
        'disconnect: { serial: "c" }',
        'delete: { serial: "c" }',
        'update: { by: { serial: "c" }, data: {} }',
      ]) {
        await refused(api, ann(step), 'NOT_FOUND', /in this Member's bicycles/)
      }
      expect(
        await mutate(
          api,
          ann(
            'create: { serial: "a" }, connect: { serial: "c" }, delete: { serial: "a" }, disconnect: { serial: "b" }',
          ),
        ),
      ).toEqual(['a', 'c'])
      expect(await mutate(api, ann('set: [{ serial: "b" }, { serial: "c" }]'))).toEqual(['b', 'c'])
      expect(
        await mutate(
          api,
          ann(
            'upsert: [{ by: { serial: "b" }, create: { serial: "b" }, update: { serial: "B" } }, { by: { serial: "z" }, create: { serial: "z" }, update: {} }]',
          ),
        ),
      ).toEqual(['B', 'c', 'z'])
      expect(await values(api, '{ bicycles(where: { memberId: { isNull: true } }) { serial } }')).toEqual(['a'])
    })

    test('adds an existing or a new tag to a many-to-many, and touches nothing else', async () => {
      const clubs = (steps) =>
        mutate(api, `updateMember(by: { name: "C" }, data: { clubs: { ${steps} } }) { clubs { name } }`)
      expect(await clubs('connect: { name: "Chess" }, create: { name: "Go" }')).toEqual(['Chess', 'Go'])
      expect(await clubs('disconnect: { name: "Chess" }')).toEqual(['Go'])
      expect(await clubs('replace: [{ name: "Tea" }]')).toEqual(['Tea'])
      expect(await values(api, '{ clubs { name members { name } } }')).toEqual(['Chess', 'D', 'Go', 'Tea', 'C'])
      await mutate(api, 'deleteClub(by: { name: "Chess" }) { id }')
      expect(await count(api, '_ClubToMember')).toBe(1)
    })

    test('replacing children that need their parent deletes the old ones', async () => {
      expect(
        await mutate(
          api,
          'updateFamily(by: { name: "Roe" }, data: { members: { replace: [{ name: "D" }] } }) { members { name town { name } } }',
        ),
      ).toEqual(['D', null])
      expect(await values(api, '{ members { name } }')).toEqual(['Ann', 'Bob', 'D'])
    })

    test('a bulk write needs every one of its conditions', async () => {
      const empties = [
        '{}',
        '{ name: {} }',
        '{ AND: [] }',
        '{ OR: [{ age: { gt: 1 } }, {}] }',
        '{ town: {} }',
        '{ clubs: { some: { name: {} } } }',
        '{ age: { gt: 1 }, town: { name: {} } }',
      ]
      for (const where of empties)
        await refused(api, `deleteMembers(where: ${where}) { count }`, 'BAD_USER_INPUT', /empty/)
      for (const where of ['{ name: { equals: $n } }', '{ age: { isNull: true }, name: { not: "", equals: $n } }']) {
        await refused(
          api,
          `mutation ($n: String) { deleteMembers(where: ${where}) { count } }`,
          'BAD_USER_INPUT',
          /\$n, which is not set/,
        )
      }
      expect(await mutate(api, 'updateMembers(where: { bicycles: { some: {} } }, data: { age: 9 }) { count }')).toEqual(
        [2],
      )
      expect(
        await mutate(api, 'updateMembers(where: { _all: true }, data: { _increment: { age: 1 } }) { count }'),
      ).toEqual([3])
      expect(await values(api, '{ members { age } }')).toEqual([10, 10, null])
    })

    test('statements do not grow with the rows that are connected, updated or given generated keys', async () => {
      const query =
        'mutation ($data: [FamilyCreate!]!) { createFamilies(data: $data) { name members { town { name } } } }'
      const run = async (size) => {
        const member = (n) => ({
          name: `m${size}-${n}`,
          town: { connect: { name: 'York' } },
          clubs: { connect: [{ name: 'Go' }] },
        })
        const data = times(size, (n) => ({ name: `f${size}-${n}`, members: { create: [member(n)] } }))
        const update = `mutation { updateMembers(where: { name: { startsWith: "m${size}-" } }, data: { age: 1, clubs: { set: [] } }) { count } }`
        return [(await statements(api, query, { variables: { data } })).length, (await statements(api, update)).length]
      }
      expect(await run(300)).toEqual(await run(2))
    })
  })

  describe('rows that need each other', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Firm {
          id Int @id @default(autoincrement())
          name String
          headOfficeId Int? @unique
          headOffice Office? @relation("Head", fields: [headOfficeId], references: [id], onDelete: NoAction)
          offices Office[] @relation("Offices")
        }
        model Office {
          id Int @id @default(autoincrement())
          city String
          firmId Int
          firm Firm @relation("Offices", fields: [firmId], references: [id], onDelete: Cascade)
          heads Firm? @relation("Head")
        }
        model Link {
          id Int @id
          nextId Int
          next Link @relation("Chain", fields: [nextId], references: [id])
          previous Link[] @relation("Chain")
        }
        model Step {
          id Int @id
          afterId Int?
          after Step? @relation("Steps", fields: [afterId], references: [id])
          before Step[] @relation("Steps")
        }`,
    })

    test('a firm and its head office are created in one mutation, from either side, and deleted in one', async () => {
      const result = '{ headOffice { city } offices { city } }'
      expect(
        await mutate(
          api,
          `createFirm(data: { name: "A", headOffice: { connect: { _ref: "hq" } }, offices: { create: [{ _ref: "hq", city: "X" }, { city: "Y" }] } }) ${result}`,
        ),
      ).toEqual(['X', 'X', 'Y'])
      expect(
        await mutate(
          api,
          `createFirm(data: { _ref: "f", name: "B", headOffice: { create: { city: "Z", firm: { connect: { _ref: "f" } } } } }) ${result}`,
        ),
      ).toEqual(['Z', 'Z'])
      expect(
        await mutate(
          api,
          `createOffice(data: { _ref: "o", city: "W", firm: { create: { name: "C", headOffice: { connect: { _ref: "o" } } } } }) { firm ${result} }`,
        ),
      ).toEqual(['W', 'W'])
      expect(await mutate(api, 'deleteFirms(where: { _all: true }) { count }')).toEqual([3])
      expect(await count(api, 'Office')).toBe(0)
    })

    test('a cycle of required keys is refused', async () => {
      await refused(
        api,
        'createLinks(data: [{ id: 1, _ref: "a", next: { connect: { _ref: "b" } } }, { id: 2, _ref: "b", next: { connect: { _ref: "a" } } }]) { id }',
        'BAD_USER_INPUT',
        /optional/,
      )
    })

    test('a foreign key may name a row of the same input', async () => {
      expect(
        await mutate(
          api,
          'createSteps(data: [{ id: 3, afterId: 2 }, { id: 2, afterId: 1 }, { id: 1 }]) { id after { id } }',
        ),
      ).toEqual([3, 2, 2, 1, 1, null])
    })

    test('a long chain of _refs takes a bounded number of statements', async () => {
      const data = times(2000, (n) => ({
        id: 10 + n,
        _ref: `s${n}`,
        after: n > 1 ? { connect: { _ref: `s${n - 1}` } } : undefined,
      }))
      const run = await statements(api, 'mutation ($data: [StepCreate!]!) { createSteps(data: $data) { id } }', {
        variables: { data },
      })
      expect(run.length).toBeLessThan(300)
      expect(await api.sql('select id from "Step" where id > 11 and coalesce("afterId", 0) <> id - 1')).toEqual([])
    })
  })
})
