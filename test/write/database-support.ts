import { randomUUID } from 'node:crypto'
import pg from 'pg'
import { afterAll, inject } from 'vitest'
import type { Dialect } from '../support/index.ts'

export const autoKey = (dialect: Dialect) => (dialect === 'sqlite' ? 'integer PRIMARY KEY' : 'serial PRIMARY KEY')

/** The table of `changeLog()`, for a database that is not pushed. */
export function changeLogTable(dialect: Dialect) {
  const id = dialect === 'sqlite' ? 'integer' : 'bigserial'
  return `CREATE TABLE "ChangeLog" (id ${id} PRIMARY KEY, type text NOT NULL, key text NOT NULL, action text NOT NULL,
    at timestamp(3) NOT NULL, actor text, before jsonb, after jsonb);`
}

let triggers = 0

/** A row trigger. `body` is PL/pgSQL or SQLite's statements. */
export function trigger(dialect: Dialect, event: string, when: string, body: string) {
  const name = `trigger_${triggers++}`
  if (dialect === 'sqlite') return `CREATE TRIGGER ${name} ${event} WHEN ${when} BEGIN ${body}; END;`
  return `CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body}; RETURN coalesce(NEW, OLD); END $$;
    CREATE TRIGGER ${name} ${event} FOR EACH ROW WHEN (${when}) EXECUTE FUNCTION ${name}();`
}

/** In a trigger: leave this row alone, and go on with the next. */
export const skipRow = (dialect: Dialect) => (dialect === 'sqlite' ? 'SELECT RAISE(IGNORE)' : 'RETURN NULL')

/**
 * A PostgreSQL role for the enclosing `describe`. Call it before `useGateway`, so that the role is dropped after the
 * database that has its grants.
 */
export function useRole() {
  const name = `role_${randomUUID().replaceAll('-', '')}`
  afterAll(async () => {
    const client = new pg.Client(inject('postgres'))
    await client.connect()
    await client.query(`DROP ROLE IF EXISTS ${name}`).finally(() => client.end())
  })
  return { name, via: (url: string) => `${url}?options=${encodeURIComponent(`-c role=${name}`)}` }
}
