import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from '../write/support.ts'

const onPath = (path: string) =>
  `DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET search_path = ${path}', current_database()); END $$`

// With `pgbouncer=true` a session keeps no setting, as behind a pooler.
describe.runIf(dialects.includes('postgresql')).each(['false', 'true'])('with pgbouncer=%s', (pooled) => {
  describe.each([
    ['on the search path', 'public, "Add-ons"', ''],
    ['on the search path, with ?schema=', 'public, "Add-ons"', '&schema=public'],
    ['off the search path', 'public', ''],
    ['off the search path, with ?schema=', '"$user"', '&schema=public'],
  ])('citext %s', (_, path, search) => {
    const api = useGateway({
      dialect: 'postgresql',
      schema: `model Member {
        email String @id @db.Citext
        aliases String[] @db.Citext
        visits Int @default(0)
      }`,
      ddl: `CREATE SCHEMA "Add-ons"; CREATE EXTENSION citext SCHEMA "Add-ons";
        CREATE TABLE "Member" (email "Add-ons".citext PRIMARY KEY, aliases "Add-ons".citext[], visits int NOT NULL DEFAULT 0);
        INSERT INTO "Member" VALUES ('Kim@x.test', '{Kimmy}'); ${onPath(path)}`,
      via: (url) => `${url}?pgbouncer=${pooled}${search}`,
    })

    test('ignores case in reads and writes', async () => {
      expect(await values(api, '{ member(by: { email: "KIM@X.TEST" }) { email } }')).toEqual(['Kim@x.test'])
      expect(await values(api, '{ members(where: { aliases: { hasSome: ["kimmy"] } }) { visits } }')).toEqual([0])
      const update = 'updateMember(by: { email: "kim@x.test" }, data: { visits: 1, aliases: ["K"] }) { visits aliases }'
      expect(await mutate(api, update)).toEqual([1, 'K'])
      await refused(api, 'createMembers(data: [{ email: "a" }, { email: "A" }]) { email }', 'UNIQUE_VIOLATION')
    })
  })

  describe('?schema=', () => {
    const api = useGateway({
      dialect: 'postgresql',
      schema: 'model Parcel {\n id Int @id\n route String?\n }',
      ddl: `CREATE SCHEMA depot; CREATE SCHEMA tools;
        CREATE FUNCTION depot.origin() RETURNS text RETURN 'depot';
        CREATE FUNCTION tools.origin() RETURNS text RETURN 'shadowed';
        CREATE FUNCTION tools.stop() RETURNS text RETURN 'tools';
        CREATE FUNCTION public.goal() RETURNS text RETURN 'public';
        CREATE FUNCTION depot.route() RETURNS trigger LANGUAGE plpgsql AS
          $$ BEGIN NEW.route := concat_ws(' ', origin(), stop(), goal()); RETURN NEW; END $$;
        CREATE TABLE depot."Parcel" (id int PRIMARY KEY, route text);
        CREATE TRIGGER route BEFORE INSERT ON depot."Parcel" FOR EACH ROW EXECUTE FUNCTION depot.route();
        ${onPath('tools')}`,
      via: (url) => `${url}?pgbouncer=${pooled}&schema=depot`,
    })

    test("goes before the database's own path, where a trigger looks for its functions", async () => {
      expect(await mutate(api, 'createParcel(data: { id: 1 }) { route }')).toEqual(['depot tools public'])
    })

    test("holds for Prisma Client's raw SQL outside a transaction", async () => {
      expect(await api.database.prisma.$queryRaw`SELECT origin(), stop()`).toEqual([{ origin: 'depot', stop: 'tools' }])
    })
  })
})
