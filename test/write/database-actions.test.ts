// The schema's referential actions, against constraints that agree, differ or are missing.
import { describe, expect, test } from 'vitest'
import { changeLog, eventsOf } from '../history/support.ts'
import { dialects, useGateway } from '../support/index.ts'
import { sqlOf } from '../support/queries.ts'
import { changeLogTable } from './database-support.ts'
import { count, mutate, refused } from './support.ts'

const PROMISED = ['Cascade', 'SetNull', 'SetDefault', 'Restrict']
const ACTUAL = ['CASCADE', 'SET NULL', 'SET DEFAULT', 'RESTRICT', 'NO ACTION', 'missing']

describe.each(dialects)('foreign keys on %s', (dialect) => {
  describe.each([false, true])('with history: %s', (history) => {
    const cases = PROMISED.flatMap((promised) => ACTUAL.map((actual) => ({ promised, actual }))).map((pair, n) => ({
      ...pair,
      n,
    }))
    const models = cases.map(
      ({ promised, n }) => `
        model Hive${n} {
          id Int @id
          bees Bee${n}[]
        }
        ${history ? '/// @api.history' : ''}
        model Bee${n} {
          id Int @id
          hiveId Int? @default(dbgenerated("(1 - 1)"))
          hive Hive${n}? @relation(fields: [hiveId], references: [id], onDelete: ${promised}, onUpdate: ${promised})
        }`,
    )
    const tables = cases.map(
      ({ actual, n }) => `
        CREATE TABLE "Hive${n}" (id integer PRIMARY KEY);
        CREATE TABLE "Bee${n}" (id integer PRIMARY KEY, "hiveId" integer DEFAULT (1 - 1)
          ${actual === 'missing' ? '' : `REFERENCES "Hive${n}" ON DELETE ${actual} ON UPDATE ${actual}`});
        INSERT INTO "Hive${n}" VALUES (0), (1), (2); INSERT INTO "Bee${n}" VALUES (1, 1), (2, 2);`,
    )
    const api = useGateway({
      dialect,
      schema: models.join('') + (history ? changeLog() : ''),
      ddl: tables.join('') + changeLogTable(dialect),
    })

    /** `key` is what the bee then points at: undefined if it is gone. */
    async function expectAction(n: number, bee: number, mutation: string, key: number | null | undefined | 'refused') {
      const stored = async () => (await api.sql(`SELECT "hiveId" FROM "Bee${n}" WHERE id = ${bee}`))[0]?.[0]
      if (key === 'refused') {
        expect(await api.errorCode(`mutation { ${mutation} }`)).toBe('FOREIGN_KEY_VIOLATION')
        expect(await stored()).toBe(bee)
        return
      }
      const run = () => mutate(api, mutation)
      if (history) expect((await eventsOf(api, run)).map(({ after }) => after?.hiveId)).toEqual([key])
      else await run()
      expect(await stored()).toBe(key)
    }

    test.each(cases)('onDelete: $promised, where the constraint is $actual', ({ promised, n }) => {
      const key = { Cascade: undefined, SetNull: null, SetDefault: 0, Restrict: 'refused' }[promised]
      return expectAction(n, 1, `deleteHive${n}(by: { id: 1 }) { id }`, key)
    })

    test.each(cases)('onUpdate: $promised, where the constraint is $actual', ({ promised, actual, n }) => {
      // The rows can follow only once the key has changed, which such a constraint does not allow.
      const isBlocked = actual === 'RESTRICT' || actual === 'NO ACTION'
      const key = { Cascade: 3, SetNull: null, SetDefault: 0, Restrict: 'refused' }[promised]
      return expectAction(n, 2, `updateHive${n}(by: { id: 2 }, data: { id: 3 }) { id }`, isBlocked ? 'refused' : key)
    })

    test('a missing constraint still refuses a key that points nowhere', async () => {
      const n = ACTUAL.indexOf('missing')
      expect(await api.errorCode(`mutation { createBee${n}(data: { id: 9, hiveId: 9 }) { id } }`)).toMatch(
        /^(FOREIGN_KEY_VIOLATION|NOT_FOUND)$/,
      )
      expect(await api.sql(`SELECT id FROM "Bee${n}" WHERE id = 9`)).toEqual([])
    })

    test.skipIf(history)("the database's own cascade takes no statement on the children", async () => {
      await api.exec('INSERT INTO "Hive0" VALUES (7); INSERT INTO "Bee0" VALUES (7, 7)')
      expect(await sqlOf(api, 'mutation { deleteHive0(by: { id: 7 }) { id } }')).not.toContain('Bee0')
      expect(await api.sql('SELECT id FROM "Bee0" WHERE id = 7')).toEqual([])
    })
  })

  describe('that are deferred, required and mutual', () => {
    const deferred = 'DEFERRABLE INITIALLY DEFERRED'
    const api = useGateway({
      dialect,
      schema: `
        model Crew {
          id Int @id @default(autoincrement())
          chiefId Int
          chief Sailor @relation("chief", fields: [chiefId], references: [id], onDelete: NoAction, onUpdate: NoAction)
          sailors Sailor[] @relation("member")
        }
        model Sailor {
          id Int @id @default(autoincrement())
          crewId Int
          crew Crew @relation("member", fields: [crewId], references: [id], onDelete: NoAction, onUpdate: NoAction)
          leads Crew[] @relation("chief")
        }`,
      ddl:
        dialect === 'sqlite'
          ? `CREATE TABLE "Crew" (id integer PRIMARY KEY, "chiefId" integer NOT NULL REFERENCES "Sailor" ${deferred});
            CREATE TABLE "Sailor" (id integer PRIMARY KEY, "crewId" integer NOT NULL REFERENCES "Crew" ${deferred})`
          : `CREATE TABLE "Crew" (id serial PRIMARY KEY, "chiefId" integer NOT NULL);
            CREATE TABLE "Sailor" (id serial PRIMARY KEY, "crewId" integer NOT NULL REFERENCES "Crew" ${deferred});
            ALTER TABLE "Crew" ADD FOREIGN KEY ("chiefId") REFERENCES "Sailor" ${deferred}`,
    })
    const pair = (id: number) =>
      `createCrew(data: { id: ${id}, chiefId: ${id} }) { id } createSailor(data: { id: ${id}, crewId: ${id} }) { id }`

    test('one field makes both rows, with keys from the database', async () => {
      const { createCrew: crew } = await api.data(`mutation {
        createCrew(data: { chief: { connect: { _ref: "chief" } }, sailors: { create: [{}, { _ref: "chief" }] } }) {
          id chief { id crewId } sailors { id } } }`)
      expect(crew.chief).toEqual({ id: crew.sailors[1].id, crewId: crew.id })
    })

    test('two fields make them, and two delete them', async () => {
      const before = await count(api, 'Crew')
      expect(await mutate(api, pair(100))).toEqual([100, 100])
      await mutate(api, 'deleteCrew(by: { id: 100 }) { id } deleteSailor(by: { id: 100 }) { id }')
      expect(await count(api, 'Crew')).toBe(before)
    })

    test('a key that still points nowhere at the end is refused', async () => {
      await mutate(api, pair(200))
      await refused(api, 'createCrew(data: { id: 201, chiefId: 999 }) { id }', 'FOREIGN_KEY_VIOLATION')
      await refused(api, 'updateCrew(by: { id: 200 }, data: { chiefId: 999 }) { id }', 'FOREIGN_KEY_VIOLATION')
      await refused(api, 'deleteSailor(by: { id: 200 }) { id }', 'FOREIGN_KEY_VIOLATION')
    })
  })
})
