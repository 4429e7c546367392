import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { dialects, nextMillisecond, useGateway } from '../support/index.ts'
import { changeLog, eventsOf, latestCursor } from './support.ts'

const schema = `${changeLog('allow(read, role: [auditor, member])')}
/// @api.allow(all, role: [admin, auditor])
model User {
  id String @id
  notes Note[]
  projects Project[]
}

/// @api.history
/// @api.discriminator(kind, value: "note")
/// @api.variant(Diary)
/// @api.allow(all, role: [admin, auditor])
/// @api.allow(read, where: { OR: [{ owner: { id: { equals: $sub } } }, { public: { equals: true } }] })
/// @api.allow(all, role: admin, only: Diary)
model Note {
  id Int @id
  kind String
  text String @default("")
  public Boolean @default(false)
  /// @api.allow(all, role: admin)
  /// @api.allow(read, where: { ownerId: { equals: $sub } })
  pin Int?
  /// @api.only(Diary)
  confession String?
  /// @api.softDelete
  binned Boolean @default(false)
  /// @api.hidden
  ownerId String
  owner User @relation(fields: [ownerId], references: [id], onDelete: Cascade)
  /// @api.allow(all, role: admin)
  /// @api.allow(read, where: { ownerId: { equals: $sub } })
  drafts Draft[]
}

/// @api.allow(all)
model Draft {
  id Int @id
  noteId Int
  note Note @relation(fields: [noteId], references: [id], onDelete: Cascade)
}

/// @api.allow(all, role: admin)
model Project {
  id Int @id
  leadId String
  lead User @relation(fields: [leadId], references: [id])
  tasks Task[]
}

/// @api.history
/// @api.allow(all, role: admin)
/// @api.allow(read, where: { project: { leadId: { equals: $sub } } })
model Task {
  id Int @id
  title String @default("")
  projectId Int
  project Project @relation(fields: [projectId], references: [id])
}

/// @api.history
/// @api.allow(all, role: admin)
/// @api.allow(read, where: { holder: { equals: $sub } })
model Locker {
  id Int @id
  holder String
  code Int
}`

const [admin, auditor, ann, bo] = [{ role: 'admin' }, { role: 'auditor' }, { sub: 'ann' }, { sub: 'bo' }]
const dropped = (type) => ({ action: 'DELETE', type, before: null, after: null })

describe.each(dialects)('history under access rules on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `INSERT INTO "User" VALUES ('ann'), ('bo'); INSERT INTO "Project" VALUES (1, 'ann'), (2, 'bo')`,
  })
  const write = async (...mutations) => {
    for (const mutation of mutations) await api.data(`mutation { ${mutation} { id } }`, { claims: admin })
  }
  const seen = (claims, ...mutations) => eventsOf(api, () => write(...mutations), { claims })
  const since = async (after, claims, fields = 'action type before after') =>
    (await api.data(`{ changes(after: "${after}") { ${fields} } }`, { claims })).changes
  const actions = (events) => events.map(({ action }) => action)
  const note = (id, owner, more = '') =>
    `createPlainNote(data: { id: ${id}, owner: { connect: { id: "${owner}" } } ${more} })`
  const give = (id, owner) => `updateNote(by: { id: ${id} }, data: { owner: { connect: { id: "${owner}" } } })`

  test('only those who may read a row see its events', async () => {
    const after = await latestCursor(api)
    await write(note(1, 'ann'), 'updateNote(by: { id: 1 }, data: { text: "mine" })')
    expect(actions(await since(after, ann))).toEqual(['CREATE', 'UPDATE'])
    expect(await since(after, bo)).toEqual([])
    expect(await since(after, undefined)).toEqual([])
  })

  test('a row that changes owner takes its events along, and its former reader gets a DELETE', async () => {
    const after = await latestCursor(api)
    await write(note(2, 'ann'), give(2, 'bo'), 'updateNote(by: { id: 2 }, data: { text: "now secret" })')
    expect(await since(after, ann, 'action type before after node { nodeId }')).toEqual([
      { ...dropped('PlainNote'), node: null },
    ])
    expect(actions(await since(after, bo))).toEqual(['CREATE', 'UPDATE', 'UPDATE'])
  })

  test('a delete, soft or hard, has no values, and goes only to those who could read the row', async () => {
    await write(note(3, 'ann'), 'createLocker(data: { id: 1, holder: "ann", code: 1234 })')
    const after = await latestCursor(api)
    await write('deleteNote(by: { id: 3 })', 'deleteLocker(by: { id: 1 })')
    expect(await since(after, ann)).toEqual([dropped('PlainNote'), dropped('Locker')])
    expect(await since(after, bo)).toEqual([])
    expect(await since(after, admin)).toEqual([dropped('PlainNote'), dropped('Locker')])
    // This caller may read every row of the type, and the log.
    expect(await since(after, auditor)).toMatchObject([{ action: 'DELETE', before: { id: 3 } }])
  })

  test('whoever gets a key that was used before learns nothing of the row that had it', async () => {
    await write('createLocker(data: { id: 1, holder: "bo", code: 1 })')
    const { changes, locker } = await api.data(
      '{ changes(types: ["Locker"]) { after } locker(by: { id: 1 }) { history { after } } }',
      { claims: bo },
    )
    expect(changes).toEqual([{ after: { id: 1, holder: 'bo', code: 1 } }])
    expect(locker.history).toEqual(changes)
    const [{ at }] = (await api.data('{ changes(types: ["Locker"]) { at } }', { claims: admin })).changes
    const past = `{ locker(by: { id: 1 }, asOf: "${at}") { code } }`
    expect(await api.data(past, { claims: bo })).toEqual({ locker: null })
    expect(await api.data(past, { claims: admin })).toEqual({ locker: { code: 1234 } })
  })

  test('a field shows only where its rule holds on the row both now and then', async () => {
    await write(note(4, 'ann', 'public: true, pin: 11, drafts: { create: [{ id: 1 }] }'))
    const then = new Date().toISOString()
    await nextMillisecond()
    const query = `{ note(by: { id: 4 }) { history { after } } past: note(by: { id: 4 }, asOf: "${then}") { pin drafts { id } } }`
    const pins = async (claims) => {
      const { note, past } = await api.data(query, { claims })
      return [note.history.map(({ after }) => after.pin), past]
    }
    const nothing = { pin: null, drafts: null }
    expect(await pins(ann)).toEqual([[11], { pin: 11, drafts: [{ id: 1 }] }])
    expect(await pins(bo)).toEqual([[null], nothing])
    await write('updateNote(by: { id: 4 }, data: { pin: 22, owner: { connect: { id: "bo" } } })')
    expect(await pins(ann)).toEqual([[null, null], nothing])
    expect(await pins(bo)).toEqual([[null, 22], nothing])
  })

  test('a conversion does not give away the fields of a type that the caller may not read', async () => {
    await write('createDiary(data: { id: 5, confession: "It was me", owner: { connect: { id: "ann" } } })')
    const [event] = await seen(ann, 'convertNote(by: { id: 5 }, to: { PlainNote: {} })')
    expect(event).toMatchObject({ action: 'UPDATE', type: 'PlainNote', before: { confession: null } })
    expect(
      JSON.stringify(await api.data('{ note(by: { id: 5 }) { history { before after } } }', { claims: ann })),
    ).not.toContain('It was me')
    expect(await seen(ann, 'convertNote(by: { id: 5 }, to: { Diary: {} })')).toEqual([dropped('PlainNote')])
  })

  test("where a rule needs other rows, only the log's own rule makes a DELETE visible", async () => {
    const member = { ...ann, role: 'member' }
    expect(actions(await seen(ann, 'createTask(data: { id: 1, projectId: 1 })'))).toEqual(['CREATE'])
    const after = await latestCursor(api)
    await write(
      'updateTask(by: { id: 1 }, data: { projectId: 2 })',
      'updateTask(by: { id: 1 }, data: { title: "theirs" })',
    )
    expect(await since(after, ann)).toEqual([])
    expect(await since(after, member)).toEqual([dropped('Task')])
    expect(await seen(bo, 'deleteTask(by: { id: 1 })')).toEqual([])
    expect(await since(after, member)).toEqual([dropped('Task'), dropped('Task')])
  })

  test("a page is full however many of other people's events lie between", async () => {
    const after = await latestCursor(api)
    const lockers = (start, length, holder) => Array.from({ length }, (_, n) => ({ id: start + n, holder, code: 0 }))
    const data = [...lockers(100, 1, 'ann'), ...lockers(1000, 1500, 'bo'), ...lockers(200, 2, 'ann')]
    await api.data('mutation ($data: [LockerCreate!]!) { createLockers(data: $data) { id } }', {
      variables: { data },
      claims: admin,
    })
    const { changes } = await api.data(`{ changes(after: "${after}", first: 2) { after } }`, { claims: ann })
    expect(changes.map(({ after }) => after.id)).toEqual([100, 200])
  })

  test('a client that syncs now and then holds exactly the rows that it may read', async () => {
    const id = fc.integer({ min: 20, max: 23 })
    const owner = fc.constantFrom('ann', 'bo')
    const change = fc.oneof(
      fc.tuple(id, owner).map(([id, owner]) => note(id, owner)),
      fc.tuple(id, owner).map(([id, owner]) => give(id, owner)),
      fc
        .tuple(id, fc.boolean(), fc.nat(9))
        .map(([id, open, pin]) => `updateNote(by: { id: ${id} }, data: { public: ${open}, pin: ${pin} })`),
      fc
        .tuple(id, fc.constantFrom('Diary', 'PlainNote'))
        .map(([id, to]) => `convertNote(by: { id: ${id} }, to: { ${to}: {} })`),
      id.map((id) => `deleteNote(by: { id: ${id} })`),
      id.map((id) => `restoreNote(by: { id: ${id} })`),
    )
    let after = await latestCursor(api)
    const copy = new Map()
    const sizes = new Set()
    for (const batch of fc.sample(fc.array(change, { minLength: 1, maxLength: 5 }), { seed: 6, numRuns: 60 })) {
      for (const mutation of batch) await api.run(`mutation { ${mutation} { id } }`, { claims: admin })
      for (const event of await since(after, ann, 'cursor nodeId after')) {
        if (event.after) copy.set(event.nodeId, event.after)
        else copy.delete(event.nodeId)
        after = event.cursor
      }
      const { notes } = await api.data('{ notes(where: { id: { gte: 20 } }) { id text public pin binned } }', {
        claims: ann,
      })
      expect([...copy.values()].sort((a, b) => a.id - b.id)).toEqual(notes)
      sizes.add(notes.length)
    }
    expect(sizes.size).toBeGreaterThan(2)
  })
})
