// What the database refuses is no internal error.
import pg from 'pg'
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { trigger } from './database-support.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)("the database's refusals on %s", (dialect) => {
  const raise = (message: string, code = 'P0001') =>
    dialect === 'sqlite' ? `SELECT RAISE(ABORT, '${message}')` : `RAISE '${message}' USING ERRCODE = '${code}'`
  const api = useGateway({
    dialect,
    via: (url) => (dialect === 'sqlite' ? url : `${url}?options=${encodeURIComponent('-c lock_timeout=200')}`),
    schema: `
      model Hall {
        id Int @id
        bookings Booking[]
      }
      model Booking {
        id Int @id
        guests Int @default(1)
        host String? @map("host_name")
        hallId Int @default(1)
        hall Hall @relation(fields: [hallId], references: [id], onDelete: Cascade)
      }`,
    ddl: `
      CREATE TABLE "Hall" (id integer PRIMARY KEY);
      CREATE TABLE "Booking" (id integer PRIMARY KEY, guests integer NOT NULL DEFAULT 1, host_name text NOT NULL,
        "hallId" integer NOT NULL DEFAULT 1 REFERENCES "Hall" ON DELETE CASCADE ON UPDATE CASCADE,
        CONSTRAINT some_guests CHECK (guests > 0));
      INSERT INTO "Hall" VALUES (1); INSERT INTO "Booking" VALUES (1, 1, 'Ida', 1);
      ${['INSERT', 'UPDATE']
        .map(
          (event) =>
            trigger(dialect, `BEFORE ${event} ON "Booking"`, 'NEW.guests = 13', raise('Unlucky number')) +
            trigger(dialect, `AFTER ${event} ON "Booking"`, 'NEW.guests > 99', raise('Too many', '23505')),
        )
        .join('')}
      ${trigger(dialect, 'BEFORE DELETE ON "Booking"', 'true', raise('Bookings are final'))}`,
  })

  const PATHS = {
    create: (data) => `createBooking(data: { id: 2, ${data} }) { id }`,
    'a list': (data) => `createBookings(data: [{ id: 2, host: "a" }, { id: 3, ${data} }]) { id }`,
    nested: (data) => `createHall(data: { id: 2, bookings: { create: [{ id: 2, ${data} }] } }) { id }`,
    update: (data) => `updateBooking(by: { id: 1 }, data: { ${data} }) { id }`,
    bulk: (data) => `updateBookings(where: { _all: true }, data: { ${data} }) { count }`,
    upsert: (data) => `upsertBooking(by: { id: 2 }, create: { id: 2, ${data} }, update: {}) { id }`,
  }

  describe.each(Object.entries(PATHS))('by %s', (_, write) => {
    test.each([
      ['a RAISE', 'host: "a", guests: 13', 'RULE_VIOLATION', /Unlucky number/, {}],
      ['a RAISE with the code of another error', 'host: "a", guests: 100', 'RULE_VIOLATION', /Too many/, {}],
      ['a CHECK', 'host: "a", guests: 0', 'RULE_VIOLATION', /"some_guests"/, {}],
      ['a NOT NULL', 'host: null', 'BAD_USER_INPUT', /Booking\.host\b/, { field: 'host' }],
    ])('%s says what is at fault', async (_, data, code, message, details) => {
      const { extensions } = await refused(api, write(data), code, message)
      expect(extensions).toMatchObject({ type: 'Booking', ...details })
    })
  })

  test.each(['deleteBooking(by: { id: 1 }) { id }', 'deleteHall(by: { id: 1 }) { id }'])(
    'a RAISE refuses %s',
    (mutation) => refused(api, mutation, 'RULE_VIOLATION', /Bookings are final/),
  )

  test.runIf(dialect === 'postgresql')('a RAISE that is deferred to the commit gives its message', async () => {
    await api.exec(`CREATE FUNCTION closed() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Hall is closed'; END $$;
      CREATE CONSTRAINT TRIGGER closed AFTER INSERT ON "Hall" INITIALLY DEFERRED
        FOR EACH ROW WHEN (NEW.id = 7) EXECUTE FUNCTION closed()`)
    await refused(api, 'createHall(data: { id: 7 }) { id }', 'RULE_VIOLATION', /Hall is closed/)
  })

  test.runIf(dialect === 'postgresql')('a lock that cannot be had is UNAVAILABLE, until it is released', async () => {
    const update = 'updateBooking(by: { id: 1 }, data: { guests: 2 }) { guests }'
    const holder = new pg.Client(api.db.url)
    await holder.connect()
    try {
      await holder.query('BEGIN; SELECT FROM "Booking" FOR UPDATE')
      await refused(api, update, 'UNAVAILABLE')
      await refused(api, PATHS.bulk('guests: 2'), 'UNAVAILABLE')
      await holder.query('ROLLBACK')
    } finally {
      await holder.end()
    }
    expect(await mutate(api, update)).toEqual([2])
  })
})
