// Triggers, rules and policies can each leave a row out of a statement with no error.
import { beforeEach, describe, expect, test } from 'vitest'
import { changeLog, eventsOf } from '../history/support.ts'
import { type Dialect, dialects, useGateway } from '../support/index.ts'
import { autoKey, changeLogTable, skipRow, trigger, useRole } from './database-support.ts'
import { mutate, refused } from './support.ts'

const TABLES = ['"Album"', '"Photo"']

/** A row named "spam" is not inserted, and one named "kept" is neither updated nor deleted. */
const MECHANISMS = {
  trigger: (dialect: Dialect, table: string) =>
    trigger(dialect, `BEFORE INSERT ON ${table}`, `NEW.name = 'spam'`, skipRow(dialect)) +
    trigger(dialect, `BEFORE UPDATE ON ${table}`, `OLD.name = 'kept'`, skipRow(dialect)) +
    trigger(dialect, `BEFORE DELETE ON ${table}`, `OLD.name = 'kept'`, skipRow(dialect)),
  rule: (_: Dialect, table: string) => `
    CREATE RULE no_spam AS ON INSERT TO ${table} WHERE NEW.name = 'spam' DO INSTEAD NOTHING;
    CREATE RULE no_update AS ON UPDATE TO ${table} WHERE OLD.name = 'kept' DO INSTEAD NOTHING;
    CREATE RULE no_delete AS ON DELETE TO ${table} WHERE OLD.name = 'kept' DO INSTEAD NOTHING;`,
  policy: (_: Dialect, table: string) => `
    ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY;
    CREATE POLICY reads ON ${table} FOR SELECT USING (true);
    CREATE POLICY inserts ON ${table} FOR INSERT WITH CHECK (true);
    CREATE POLICY updates ON ${table} FOR UPDATE USING (name <> 'kept');
    CREATE POLICY deletes ON ${table} FOR DELETE USING (name <> 'kept');`,
}

const cases = dialects.flatMap((dialect) =>
  (dialect === 'sqlite' ? ['trigger'] : Object.keys(MECHANISMS)).flatMap((mechanism) =>
    [false, true].map((history) => ({ dialect, mechanism, history })),
  ),
)

describe.each(cases)(
  'rows that a $mechanism skips on $dialect, history: $history',
  ({ dialect, mechanism, history }) => {
    const role = mechanism === 'policy' ? useRole() : undefined
    const tracked = history ? '/// @api.history' : ''
    const api = useGateway({
      dialect,
      via: role?.via,
      schema: `
      ${tracked}
      model Album {
        id Int @id @default(autoincrement())
        name String @unique
        likes Int @default(0)
        photos Photo[]
      }
      ${tracked}
      model Photo {
        id Int @id @default(autoincrement())
        name String @unique
        likes Int @default(0)
        albumId Int
        album Album @relation(fields: [albumId], references: [id], onDelete: Cascade)
      }
      ${history ? changeLog() : ''}`,
      ddl: `
      CREATE TABLE "Album" (id ${autoKey(dialect)}, name text NOT NULL UNIQUE, likes integer NOT NULL DEFAULT 0);
      CREATE TABLE "Photo" (id ${autoKey(dialect)}, name text NOT NULL UNIQUE, likes integer NOT NULL DEFAULT 0,
        "albumId" integer NOT NULL REFERENCES "Album" ON DELETE CASCADE ON UPDATE CASCADE);
      ${changeLogTable(dialect)}
      ${TABLES.map((table) => MECHANISMS[mechanism](dialect, table)).join('')}
      INSERT INTO "Album" (id, name) VALUES (1, 'kept'), (2, 'open');
      INSERT INTO "Photo" (id, name, "albumId") VALUES (1, 'inside', 1), (2, 'kept', 2);
      ${role ? `CREATE ROLE ${role.name}; GRANT ALL ON ALL TABLES IN SCHEMA public TO ${role.name}; GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO ${role.name}` : ''}`,
    })
    beforeEach(() => api.exec('DELETE FROM "Photo" WHERE id > 2; DELETE FROM "Album" WHERE id > 2'))

    const photos = async () =>
      (
        await api.sql(
          `SELECT a.name || '/' || p.name FROM "Photo" p JOIN "Album" a ON a.id = "albumId" WHERE p.id > 2 ORDER BY 1`,
        )
      ).flat()

    /** The mutation gives these values, and the log gets these events. */
    async function expectWrite(mutation: string, result: unknown[], events: string[]) {
      const run = async () => expect(await mutate(api, mutation)).toEqual(result)
      if (!history) return run()
      const logged = (await eventsOf(api, run)).map(
        ({ action, type, before, after }) => `${action} ${type} ${(after ?? before).name}`,
      )
      expect(logged.sort()).toEqual(events.toSorted())
    }

    describe.skipIf(mechanism === 'policy')('inserts', () => {
      test.each([
        'createAlbum(data: { name: "spam" }) { id }',
        'createAlbum(data: { id: 50, name: "spam", photos: { create: [{ name: "a" }] } }) { id }',
        'upsertAlbum(by: { name: "spam" }, create: { name: "spam" }, update: {}) { id }',
        'createPhoto(data: { name: "a", album: { create: { name: "spam" } } }) { id }',
      ])('%s is refused', (mutation) => refused(api, mutation, 'FORBIDDEN', /did not store this Album/))

      test.each(['made', 'given'])('a list goes on without the row and its children, with keys %s', async (keys) => {
        const albums = ['one', 'spam', 'two'].map(
          (name, index) =>
            `{ ${keys === 'given' ? `id: ${900 + index}` : ''} name: "${name}", photos: { create: [{ name: "of ${name}" }] } }`,
        )
        await expectWrite(
          `createAlbums(data: [${albums}]) { name photos { name } }`,
          ['one', 'of one', 'two', 'of two'],
          ['CREATE Album one', 'CREATE Album two', 'CREATE Photo of one', 'CREATE Photo of two'],
        )
        expect(await photos()).toEqual(['one/of one', 'two/of two'])
      })

      test('a nested list goes on without the row', async () => {
        await expectWrite(
          'createAlbum(data: { name: "one", photos: { create: [{ name: "spam" }, { name: "a" }] } }) { photos { name } }',
          ['a'],
          ['CREATE Album one', 'CREATE Photo a'],
        )
      })
    })

    test.each([
      'updateAlbum(by: { id: 1 }, data: { likes: 1 }) { likes }',
      'upsertAlbum(by: { id: 1 }, create: { name: "new" }, update: { likes: 1 }) { likes }',
      'updateAlbum(by: { id: 2 }, data: { likes: 1, photos: { update: [{ by: { id: 2 }, data: { likes: 1 } }] } }) { id }',
      'updateAlbum(by: { id: 2 }, data: { photos: { delete: [{ id: 2 }] } }) { id }',
      'deleteAlbum(by: { id: 1 }) { id }',
    ])('%s is refused', (mutation) => refused(api, mutation, expect.stringMatching(/^(FORBIDDEN|NOT_FOUND)$/)))

    test('a bulk update counts and logs only the rows that changed', async () => {
      await mutate(api, 'createAlbum(data: { name: "one" }) { id }')
      const update = 'updateAlbums(where: { name: { in: ["kept", "one"] } }, data: { likes: 4 }) { count }'
      await expectWrite(update, [1], ['UPDATE Album one'])
      expect(await api.sql('SELECT name FROM "Album" WHERE likes = 4')).toEqual([['one']])
    })

    test('a bulk delete counts and logs only the rows that went, and the children of the others stay', async () => {
      await mutate(api, 'createAlbum(data: { name: "one", photos: { create: [{ name: "a" }] } }) { id }')
      const remove = 'deleteAlbums(where: { name: { in: ["kept", "one"] } }) { count }'
      await expectWrite(remove, [1], ['DELETE Album one', 'DELETE Photo a'])
      expect(await api.sql('SELECT name FROM "Photo" ORDER BY id')).toEqual([['inside'], ['kept']])
    })

    test('a row that may not be changed can still be given a child', async () => {
      await expectWrite('createPhoto(data: { name: "a", albumId: 1 }) { album { name } }', ['kept'], ['CREATE Photo a'])
    })
  },
)
