// What a trigger or rule makes of a row is what children, results and the log get.
import { describe, expect, test } from 'vitest'
import { changeLog, eventsOf } from '../history/support.ts'
import { dialects, useGateway } from '../support/index.ts'
import { autoKey, changeLogTable, skipRow, trigger } from './database-support.ts'
import { count, mutate } from './support.ts'

describe.each(dialects)('rows that a trigger changes on %s', (dialect) => {
  const assign = (event: string, when: string, column: string, value: string) =>
    dialect === 'sqlite'
      ? trigger(
          dialect,
          `AFTER ${event} ON "Port"`,
          when,
          `UPDATE "Port" SET ${column} = ${value} WHERE rowid = NEW.rowid`,
        )
      : trigger(dialect, `BEFORE ${event} ON "Port"`, when, `NEW.${column} := ${value}`)
  const api = useGateway({
    dialect,
    schema: `
      /// @api.history
      model Port {
        code String @id
        depth Int @default(0)
        note String?
        ships Ship[]
      }
      model Ship {
        id Int @id
        portCode String
        port Port @relation(fields: [portCode], references: [code])
      }
      ${changeLog()}`,
    ddl: `
      CREATE TABLE "Port" (code text PRIMARY KEY, depth integer NOT NULL DEFAULT 0, note text);
      CREATE TABLE "Ship" (id integer PRIMARY KEY, "portCode" text NOT NULL REFERENCES "Port" ON UPDATE CASCADE);
      ${changeLogTable(dialect)}
      ${assign('INSERT', 'true', 'code', 'upper(NEW.code)')}
      ${assign('UPDATE', 'NEW.depth > 20', 'depth', '20')}
      ${trigger(dialect, 'AFTER UPDATE OF depth ON "Port"', 'NEW.depth = 20', `UPDATE "Port" SET note = 'deep' WHERE code = NEW.code`)}`,
  })
  const logged = async (mutation: string, result: unknown[]) =>
    (await eventsOf(api, async () => expect(await mutate(api, mutation)).toEqual(result))).map(({ after }) => after)

  test.each([
    ['createPort(data: { code: "a", ships: { create: [{ id: 1 }] } }) { code ships { id } }', ['A', 1], ['A']],
    [
      `createPorts(data: [{ code: "c", ships: { create: [{ id: 2 }] } }, { code: "B", ships: { create: [{ id: 3 }] } }]) {
        code ships { id } }`,
      ['C', 2, 'B', 3],
      ['C', 'B'],
    ],
    ['createShip(data: { id: 4, port: { create: { code: "d" } } }) { portCode }', ['D'], ['D']],
    ['upsertPort(by: { code: "e" }, create: { code: "e" }, update: {}) { code }', ['E'], ['E']],
  ])('a new key reaches children, the result and the log: %s', async (mutation, result, keys) => {
    expect((await logged(mutation, result)).map(({ code }) => code)).toEqual(keys)
  })

  test.each([
    ['F', 'updatePort(by: { code: "F" }, data: { depth: 99 }) { depth note }', [20, 'deep']],
    ['G', 'updatePorts(where: { code: { equals: "G" } }, data: { depth: 99 }) { count }', [1]],
    ['H', 'upsertPort(by: { code: "H" }, create: { code: "H" }, update: { depth: 99 }) { depth }', [20]],
  ])('values changed during or after an update reach the result and the log: %s', async (code, mutation, result) => {
    await api.exec(`INSERT INTO "Port" (code) VALUES ('${code}')`)
    expect(await logged(mutation, result)).toEqual([{ code, depth: 20, note: 'deep' }])
  })
})

const cases = dialects.flatMap((dialect) =>
  (dialect === 'sqlite' ? ['trigger'] : ['trigger', 'rule']).map((mechanism) => ({ dialect, mechanism })),
)

describe.each(cases)('rows that a $mechanism stores elsewhere on $dialect', ({ dialect, mechanism }) => {
  const store = 'INSERT INTO archive (id, value) VALUES (NEW.id, NEW.value)'
  const ddl =
    dialect === 'sqlite'
      ? `CREATE TABLE archive (id integer PRIMARY KEY, value integer NOT NULL);
        CREATE VIEW "Reading" AS SELECT * FROM archive;
        ${trigger(dialect, 'INSTEAD OF INSERT ON "Reading"', 'true', store)}
        ${trigger(dialect, 'INSTEAD OF UPDATE ON "Reading"', 'true', 'UPDATE archive SET value = NEW.value WHERE id = OLD.id')}
        ${trigger(dialect, 'INSTEAD OF DELETE ON "Reading"', 'true', 'DELETE FROM archive WHERE id = OLD.id')}`
      : `CREATE TABLE "Reading" (id ${autoKey(dialect)}, value integer NOT NULL);
        CREATE TABLE archive () INHERITS ("Reading");
        ${
          mechanism === 'rule'
            ? `CREATE RULE reroute AS ON INSERT TO "Reading" DO INSTEAD ${store};`
            : trigger(dialect, 'BEFORE INSERT ON "Reading"', 'true', `${store}; ${skipRow(dialect)}`)
        }`
  const api = useGateway({
    dialect,
    schema: `
      /// @api.history
      model Reading {
        id Int @id @default(autoincrement())
        value Int
        flags Flag[]
      }
      model Flag {
        id Int @id
        readingId Int
        reading Reading @relation(fields: [readingId], references: [id], onDelete: Cascade)
      }
      ${changeLog()}`,
    ddl: `${ddl} CREATE TABLE "Flag" (id integer PRIMARY KEY, "readingId" integer NOT NULL); ${changeLogTable(dialect)}`,
  })

  test('count as written by every mutation', async () => {
    const events = await eventsOf(api, async () => {
      const create = 'createReading(data: { id: 101, value: 1, flags: { create: [{ id: 1 }] } }) { value flags { id } }'
      expect(await mutate(api, create)).toEqual([1, 1])
      const several = 'createReadings(data: [{ id: 103, value: 3 }, { id: 102, value: 2 }]) { value }'
      expect(await mutate(api, several)).toEqual([3, 2])
      const upsert = 'upsertReading(by: { id: 104 }, create: { id: 104, value: 4 }, update: { value: 5 }) { value }'
      expect([await mutate(api, upsert), await mutate(api, upsert)]).toEqual([[4], [5]])
      expect(
        await mutate(api, 'updateReadings(where: { id: { in: [102, 103] } }, data: { value: 6 }) { count }'),
      ).toEqual([2])
      expect(await mutate(api, 'deleteReading(by: { id: 101 }) { value }')).toEqual([1])
    })
    expect(events.map(({ action, before, after }) => `${action} ${(after ?? before).value}`).join()).toBe(
      'CREATE 1,CREATE 3,CREATE 2,CREATE 4,UPDATE 5,UPDATE 6,UPDATE 6,DELETE 1',
    )
    expect([await count(api, 'archive'), await count(api, 'Flag')]).toEqual([3, 0])
  })

  test.runIf(dialect === 'postgresql')('are found again when the database makes their keys', async () => {
    const rows = [7, 8].map((value) => `{ value: ${value}, flags: { create: [{ id: ${value} }] } }`)
    expect(await mutate(api, `createReadings(data: [${rows}]) { value flags { id } }`)).toEqual([7, 7, 8, 8])
    expect(await mutate(api, 'createReading(data: { value: 9 }) { value }')).toEqual([9])
    expect(await api.sql('SELECT value FROM archive WHERE value > 6 ORDER BY id')).toEqual([[7], [8], [9]])
  })
})

describe.runIf(dialects.includes('postgresql'))('a view whose rules write to its table', () => {
  const api = useGateway({
    dialect: 'postgresql',
    schema: `/// @api.history\nmodel Task {\n id Int @id @default(autoincrement())\n title String\n }${changeLog()}`,
    ddl: `
      CREATE TABLE every_task (id serial PRIMARY KEY, title text NOT NULL, gone boolean NOT NULL DEFAULT false);
      CREATE VIEW "Task" AS SELECT id, title FROM every_task WHERE NOT gone;
      CREATE RULE adds AS ON INSERT TO "Task" DO INSTEAD
        INSERT INTO every_task (title) VALUES (initcap(NEW.title)) RETURNING id, title;
      CREATE RULE changes AS ON UPDATE TO "Task" DO INSTEAD
        UPDATE every_task SET title = initcap(NEW.title) WHERE id = OLD.id;
      CREATE RULE removes AS ON DELETE TO "Task" DO INSTEAD UPDATE every_task SET gone = true WHERE id = OLD.id;
      ${changeLogTable('postgresql')}`,
  })

  test('gives what the rules stored', async () => {
    expect(await mutate(api, 'createTask(data: { title: "sow" }) { id title }')).toEqual([1, 'Sow'])
    expect(await mutate(api, 'createTasks(data: [{ title: "weed" }, { title: "reap" }]) { id }')).toEqual([2, 3])
    expect(await mutate(api, 'updateTask(by: { id: 1 }, data: { title: "plant" }) { title }')).toEqual(['Plant'])
    expect(await mutate(api, 'deleteTasks(where: { id: { gt: 1 } }) { count }')).toEqual([2])
    expect(await api.sql('SELECT id FROM every_task WHERE gone ORDER BY id')).toEqual([[2], [3]])
  })
})
