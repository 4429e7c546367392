// @module-tag slow
import { describe, expect, it, onTestFinished } from 'vitest'
import { createDatabase, dialects } from '../support/index.ts'
import { books, project, SCHEMA } from './support.ts'

describe.each(dialects)('push and check on %s', (dialect) => {
  it('make the tables, find drift, and lose data only when told to', async () => {
    const db = await createDatabase(dialect)
    onTestFinished(() => db.drop())
    const folder = project({ [SCHEMA]: books('pages Int?', dialect) })
    const on = (...args) => [...args, '--db', db.url]
    expect(await folder.fails(on('check'))).toMatch(/schema\.prisma:4: error: .*Book/)
    expect(await folder.succeeds(on('push'))).toMatchObject({
      stdout: '',
      stderr: expect.stringMatching(/now matches/),
    })
    expect((await folder.succeeds(on('push'))).stderr).toMatch(/already matches/)
    expect((await folder.succeeds(on('check'))).stderr).toMatch(/has all that it needs/)
    await db.exec(`insert into "Book" values (1, 'Emma', 300)`)

    folder.write(SCHEMA, books('', dialect))
    expect(await folder.fails(on('push'))).toMatch(/pages.*Nothing was changed.*--accept-data-loss/s)
    folder.write(SCHEMA, books('year Int', dialect))
    expect(await folder.fails(on('push', '--accept-data-loss'))).toMatch(/cannot be made.*year/s)
    expect(await db.sql('select * from "Book"')).toEqual([[1, 'Emma', 300]])

    folder.write(SCHEMA, books('', dialect))
    expect((await folder.succeeds(on('push', '--accept-data-loss'))).stderr).toMatch(/warning: .*pages/)
    expect(await db.sql('select * from "Book"')).toEqual([[1, 'Emma']])
  })
})
