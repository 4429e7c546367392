// Columns that no Prisma migration makes, but older databases have.
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, paginateBothWays, values } from '../support/queries.ts'
import { mutate, refused } from '../write/support.ts'

describe.each(dialects)('legacy columns on %s', (dialect) => {
  const onPostgres = (text) => (dialect === 'postgresql' ? text : '')

  describe('a sort value that its type cannot show', () => {
    const endless = dialect === 'postgresql' ? 'infinity' : '0000-00-00 00:00:00'
    const api = useGateway({
      dialect,
      schema: 'model Price {\nid Int @id\nuntil DateTime\nratio Float\n}',
      seed: `insert into "Price" values (1, '2020-01-01', 1), (2, '${endless}', 'NaN'), (3, '${endless}', 'NaN')`,
    })

    test.each(['until', 'ratio'])('in %s gives an error in place of a cursor that would lose rows', async (name) => {
      const page = `pricesConnection(orderBy: { ${name}: DESC })`
      for (const part of ['pageInfo { startCursor endCursor }', 'edges { cursor }'])
        await expectError(api, `{ ${page} { ${part} } }`, 'INVALID_ROW', /Price row with id [23].*sorted by/)
      expect((await values(api, `{ ${page} { nodes { id } } }`)).sort()).toEqual([1, 2, 3])
    })
  })

  describe('names in a char(n) column', () => {
    const char = onPostgres('@db.Char(8)')
    const api = useGateway({
      dialect,
      schema: `
        /// @api.abstract
        /// @api.discriminator(kind)
        /// @api.variant(Car, value: "CAR")
        /// @api.variant(Truck, value: "TRUCK")
        model Vehicle {
          id Int @id
          kind String ${char}
          /// @api.enum(State, values: { OPEN: "OPEN", SOLD: "SOLD" })
          state String @default("OPEN") ${char}
        }
        model Depot {
          id Int @id
        }
        /// @api.link(subject, to: [Vehicle, Depot], fields: [subjectId], type: subjectType, inverse: notes)
        model Note {
          id Int @id
          subjectId Int
          subjectType String ${char}
        }`,
    })

    test('are read without their padding, as a type, an enum and a link', async () => {
      const shown = '{ __typename state notes { id subjectType subject { __typename } } }'
      const one = `createVehicle(data: { Car: { id: 1, notes: { create: { id: 1 } } } }) ${shown}`
      expect(await mutate(api, one)).toEqual(['Car', 'OPEN', 1, 'Vehicle', 'Car'])
      await mutate(api, 'createTrucks(data: [{ id: 2 }, { id: 3 }]) { id }')
      expect(await mutate(api, `updateVehicle(by: { id: 2 }, data: { state: SOLD }) ${shown}`)).toEqual([
        'Truck',
        'SOLD',
      ])
      expect(await values(api, '{ vehiclesGroups(by: [state]) { key { state } count } }')).toEqual([
        'OPEN',
        2,
        'SOLD',
        1,
      ])
      const order = { field: 'vehiclesConnection', args: 'orderBy: { state: DESC }', select: 'id' }
      expect(await paginateBothWays(api, order)).toEqual([2, 1, 3])
      await refused(api, 'deleteVehicle(by: { id: 1 }) { id }', 'FOREIGN_KEY_VIOLATION')
      await refused(
        api,
        'createNote(data: { id: 2, subjectId: 9, subjectType: "Depot" }) { id }',
        'FOREIGN_KEY_VIOLATION',
      )
    })
  })

  describe('a row in the tables of two subtypes', () => {
    const api = useGateway({
      dialect,
      schema: `
        /// @api.allow(read)
        model Party {
          id Int @id
          person Person?
          firm Firm?
        }
        /// @api.base(Party)
        /// @api.allow(read, role: admin)
        model Person {
          id Int @id
          age Int
          party Party @relation(fields: [id], references: [id])
        }
        /// @api.base(Party)
        model Firm {
          id Int @id
          party Party @relation(fields: [id], references: [id])
        }`,
      seed: `insert into "Party" values (1), (2), (3); insert into "Person" values (1, 40); insert into "Firm" values (1), (2)`,
    })

    test('is read through its base only by those who may read both', async () => {
      const probe = '{ partiesAggregate(where: { _as: { Person: { age: { equals: 40 } } } }) { count } }'
      expect(await values(api, probe)).toEqual([0])
      expect(await values(api, '{ parties { id } }')).toEqual([2, 3])
      await expectError(api, '{ parties { id } }', 'INVALID_ROW', /both/, { claims: { role: 'admin' } })
    })
  })
})

describe('on SQLite', () => {
  describe('a key that ignores case', () => {
    const api = useGateway({
      dialect: 'sqlite',
      schema: `
        /// @api.allow(read)
        model Account {
          login String @id
          staff Staff?
          notes Note[]
        }
        /// @api.base(Account)
        /// @api.allow(read, role: admin)
        model Staff {
          login String @id
          pay Int
          account Account @relation(fields: [login], references: [login])
        }
        /// @api.allow(read)
        model Note {
          id Int @id
          login String
          account Account @relation(fields: [login], references: [login])
        }`,
      ddl: `create table Account (login text collate nocase primary key);
        create table Staff (login text primary key references Account, pay int not null);
        create table Note (id integer primary key, login text not null references Account)`,
      seed: `insert into Account values ('Ada'), ('Bob'); insert into Staff values ('ada', 9);
        insert into Note values (1, 'ADA'), (2, 'bob')`,
    })

    test('is matched by the rows that reference it in any case', async () => {
      const query = '{ accounts { login ... on Staff { pay } notes { id } notesAggregate { count } } }'
      expect(await values(api, query)).toEqual(['Bob', 2, 1])
      expect(await values(api, query, { claims: { role: 'admin' } })).toEqual(['Ada', 9, 1, 1, 'Bob', 2, 1])
    })

    test('leaves filters exact', async () => {
      const query =
        '{ a: notes(where: { login: { equals: "bob" } }) { id } b: notes(where: { login: { equals: "BOB" } }) { id } }'
      expect(await api.data(query)).toEqual({ a: [{ id: 2 }], b: [] })
    })
  })

  describe('a String with no declared type', () => {
    const api = useGateway({
      dialect: 'sqlite',
      schema: `
        model Part {
          code String @id
          uses Use[]
        }
        model Use {
          id Int @id
          code String
          part Part @relation(fields: [code], references: [code])
        }
        view Total {
          n String
        }`,
      ddl: `create table Part (code primary key not null);
        create table Use (id integer primary key, code not null references Part);
        create view Total as select count(*) n from Use`,
      seed: `insert into Part values ('A1'), (5), (10), ('B2'); insert into Use values (1, 5), (2, 'A1')`,
    })

    test('is text to keys, filters, order and cursors, also where it holds a number', async () => {
      expect(await values(api, '{ part(by: { code: "5" }) { code uses { id part { code } } } }')).toEqual(['5', 1, '5'])
      expect(await values(api, '{ uses(where: { code: { in: ["5"] } }) { id } }')).toEqual([1])
      expect(await paginateBothWays(api, { field: 'partsConnection', select: 'code' })).toEqual(['10', '5', 'A1', 'B2'])
      expect(await values(api, '{ totals(where: { n: { equals: "2" } }) { n } }')).toEqual(['2'])
    })
  })
})
