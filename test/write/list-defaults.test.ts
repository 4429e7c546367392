import { describe, expect, test } from 'vitest'
import { changeLog } from '../history/support.ts'
import { dialects, useGateway } from '../support/index.ts'
import { changeLogTable } from './database-support.ts'
import { mutate } from './support.ts'

describe.runIf(dialects.includes('postgresql')).each([false, true])(
  'a list that is left out, history: %s',
  (history) => {
    const api = useGateway({
      dialect: 'postgresql',
      schema: `
      ${history ? '/// @api.history' : ''}
      model Song {
        id Int @id
        nullable String[]
        required String[]
        filled String[]
      }
      ${history ? changeLog() : ''}`,
      ddl: `CREATE TABLE "Song" (id int PRIMARY KEY, nullable text[], required text[] NOT NULL, filled text[] DEFAULT '{new}');
      ${changeLogTable('postgresql')}`,
    })

    test("is empty, or has the database's default", async () => {
      const lists = { nullable: [], required: [], filled: ['new'] }
      await mutate(api, 'createSong(data: { id: 1 }) { id }')
      await mutate(api, 'createSongs(data: [{ id: 2 }, { id: 3, nullable: ["a"] }]) { id }')
      const expected = [lists, lists, { ...lists, nullable: ['a'] }]
      expect((await api.data('{ songs { nullable required filled } }')).songs).toEqual(expected)
      if (history)
        expect((await api.data('{ changes { after } }')).changes).toMatchObject(expected.map((after) => ({ after })))
    })
  },
)
