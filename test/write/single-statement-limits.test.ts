// Databases on which a single statement would give another answer than separate ones.
import pg from 'pg'
import { describe, expect, onTestFinished, test } from 'vitest'
import { dialects, eventually, useGateway } from '../support/index.ts'
import { count, mutate, refused } from './support.ts'

const dialect = 'postgresql'

describe.skipIf(!dialects.includes(dialect))('a plain mutation', () => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.allow(read)
      /// @api.allow(create, where: { NOT: { stat: { big: { equals: true } } } })
      model Post {
        id Int @id
        size Int
        stat Stat?
      }
      /// @api.readonly
      /// @api.allow(read)
      model Stat {
        id Int @id
        big Boolean
        post Post @relation(fields: [id], references: [id])
      }
      /// @api.allow(all)
      model Member {
        id Int @id
        email String @unique
      }
      /// @api.allow(read)
      /// @api.allow(delete, where: { holds: { none: {} } })
      model Doc {
        id Int @id
        holds Hold[]
      }
      /// @api.allow(all)
      model Hold {
        id Int @id
        docId Int
        doc Doc @relation(fields: [docId], references: [id], onDelete: Cascade)
      }
      /// @api.allow(all)
      model Box {
        id Int @id
        shut Boolean
        things Thing[]
        @@map("t0")
      }
      /// @api.allow(all)
      model Thing {
        id Int @id
        boxId Int?
        box Box? @relation(fields: [boxId], references: [id])
      }
      /// @api.allow(all)
      model Day {
        date DateTime @id @db.Date
        shifts Shift[]
      }
      /// @api.allow(all)
      model Shift {
        id Int @id
        date DateTime @db.Date
        day Day @relation(fields: [date], references: [date])
      }
      /// @api.allow(all)
      model Desk {
        code Int @id
        lamp Lamp?
      }
      /// @api.allow(all)
      model Lamp {
        id Int @id
        code Int? @unique
        desk Desk? @relation(fields: [code], references: [code])
      }
      /// @api.allow(all)
      model Room {
        code String @id @db.Char(5)
        chairs Chair[]
      }
      /// @api.allow(all)
      model Chair {
        id Int @id
        code String @db.VarChar(5)
        room Room @relation(fields: [code], references: [code])
      }
      /// @api.allow(create)
      /// @api.allow(read, where: { isPublic: { equals: true } })
      model Tip {
        id Int @id @default(autoincrement())
        isPublic Boolean
      }`,
    ddl: `
      create table "Post"(id int primary key, size int not null);
      create view "Stat" as select id, size > 10 as big from "Post";
      create table "Member"(id int primary key, email text not null);
      create table "Doc"(id int primary key);
      create table "Hold"(id int primary key, "docId" int not null references "Doc" on delete cascade);
      create table t0(id int primary key, shut bool not null);
      create function is_shut(int) returns bool stable language sql as 'select shut from t0 where id = $1';
      create table "Thing"(id int primary key, "boxId" int references t0 check (not is_shut("boxId")));
      create table "Day"(date date primary key);
      create table "Shift"(id int primary key, date date not null references "Day");
      create table "Desk"(code int primary key);
      create table "Lamp"(id int primary key, code int references "Desk");
      create table "Room"(code char(5) primary key);
      create table "Chair"(id int primary key, code varchar(5) not null references "Room");
      create table "Tip"(id serial primary key, "isPublic" bool not null)`,
  })

  test('is checked and answered against a view of its new row', async () => {
    await refused(api, 'createPost(data: { id: 1, size: 99 }) { id }', 'FORBIDDEN')
    expect(await mutate(api, 'createPost(data: { id: 1, size: 1 }) { stat { big } }')).toEqual([false])
  })

  test('deletes one row by a key that the database does not enforce', async () => {
    await api.exec(`insert into "Member" values (1, 'a'), (2, 'a'), (3, 'a')`)
    expect(await mutate(api, 'deleteMember(by: { email: "a" }) { id }')).toEqual([1])
    expect(await count(api, 'Member')).toBe(2)
  })

  test('checks its rule against what was committed while it waited for the row', async () => {
    await api.exec('insert into "Doc" values (1)')
    const other = new pg.Client(api.db.url)
    await other.connect()
    onTestFinished(() => other.end())
    await other.query('begin; update "Doc" set id = 1; insert into "Hold" values (1, 1)')
    const answer = api.errorCode('mutation { deleteDoc(by: { id: 1 }) { id } }')
    const waiting = `select 1 from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`
    await eventually(async () => expect(await api.sql(waiting)).toHaveLength(1))
    await other.query('commit')
    expect(await answer).toBe('FORBIDDEN')
  })

  test("lets a check's function see the new parent", () =>
    refused(api, 'createBox(data: { id: 9, shut: true, things: { create: [{ id: 9 }] } }) { id }', 'RULE_VIOLATION'))

  test('reads a table that is named like an alias', async () => {
    await mutate(api, 'createBox(data: { id: 1, shut: false }) { id }')
    expect(await mutate(api, 'createThing(data: { id: 1, boxId: 1 }) { box { shut } }')).toEqual([false])
  })

  test('connects only to the very row that it names, whatever the database would let pass', async () => {
    await api.exec(`insert into "Day" values ('2020-01-01'); alter table "Shift" disable trigger all`)
    for (const date of ['2020-01-01T10:00:00Z', '2020-01-02T00:00:00Z'])
      await refused(api, `createShift(data: { id: 1, day: { connect: { date: "${date}" } } }) { id }`, 'NOT_FOUND')
  })

  test('takes a one-to-one from its last holder where the database lacks the unique key', async () => {
    await api.exec('insert into "Desk" values (1); insert into "Lamp" values (1, 1)')
    await mutate(api, 'createLamp(data: { id: 2, desk: { connect: { code: 1 } } }) { id }')
    expect(await api.sql('select id from "Lamp" where code = 1')).toEqual([[2]])
  })

  test("copies a new target's key as it is stored, into a column of another type", async () => {
    expect(await mutate(api, 'createChair(data: { id: 1, room: { create: { code: "x" } } }) { code }')).toEqual([
      'x    ',
    ])
  })

  test('runs once for a row that its caller may not read', async () => {
    expect(await api.data('mutation { createTip(data: { isPublic: false }) { id } }')).toEqual({ createTip: null })
    expect(await mutate(api, 'createTip(data: { isPublic: true }) { id }')).toEqual([2])
  })

  test('goes on working under a rule that was added after the start', async () => {
    await api.exec(`insert into "Member" values (9, 'b');
      create rule note as on update to "Member" do also insert into "Doc" values (new.id)`)
    expect(await mutate(api, 'updateMember(by: { id: 9 }, data: { email: "c" }) { email }')).toEqual(['c'])
    expect(await api.sql('select id from "Doc" where id = 9')).toHaveLength(1)
  })
})
