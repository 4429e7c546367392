import { beforeEach, describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from './support.ts'

// Each rule reads a column of its own, so one row can be put outside each rule in turn.
const RULES = ['read', 'create', 'update', 'delete']
const guards = RULES.map((rule) => `/// @api.allow(${rule}, where: { ${rule}By: { equals: $sub } })`).join('\n')
const columns = RULES.map((rule) => `${rule}By String @default("me")`).join('\n')

const schema = `
  /// @api.allow(all, signedIn: true)
  /// @api.merge(things, of: [kids, pets], type: Thing)
  model Home {
    id Int @id
    /// @api.allow(read)
    /// @api.allow([create, update], role: keeper)
    kids Kid[] @relation("Kids")
    pets Pet[]
    /// @api.allow(read)
    /// @api.allow([create, update], role: keeper)
    guests Kid[] @relation("Guests")
    /// @api.allow(read)
    /// @api.allow([create, update], role: keeper)
    /// @api.through(kid, as: visitors)
    visits Visit[]
    heirId Int?
    /// @api.allow(read)
    /// @api.allow([create, update], role: keeper)
    heir Kid? @relation("Heir", fields: [heirId], references: [id])
    /// @api.allow(read)
    /// @api.allow([create, update], role: keeper)
    head Kid? @relation("Head")
  }
  ${guards}
  /// @api.implements(Thing)
  /// @api.link(place, to: Home, fields: [placeId], inverse: locals)
  model Kid {
    id Int @id
    name String?
    /// @api.allow(read)
    /// @api.allow([create, update], role: doctor)
    health String?
    ${columns}
    placeId Int?
    homeId Int?
    home Home? @relation("Kids", fields: [homeId], references: [id])
    headOfId Int? @unique
    headOf Home? @relation("Head", fields: [headOfId], references: [id])
    hosts Home[] @relation("Guests")
    heirOf Home[] @relation("Heir")
    visits Visit[]
  }
  /// @api.implements(Thing)
  model Pet {
    id Int @id
    name String?
    homeId Int?
    home Home? @relation(fields: [homeId], references: [id])
  }
  /// @api.allow(read)
  /// @api.allow([create, delete], role: keeper)
  model Visit {
    homeId Int
    kidId Int
    home Home @relation(fields: [homeId], references: [id])
    kid Kid @relation(fields: [kidId], references: [id], onDelete: Cascade)
    @@id([homeId, kidId])
  }`

// Kid 1 is in every relation of the home, kid 2 in none, and there is no kid 3.
const SEED = `
  update "Home" set "heirId" = null; delete from "Kid"; delete from "Home";
  insert into "Home" (id) values (1);
  insert into "Kid" (id, "homeId", "headOfId", "placeId") values (1, 1, 1, 1), (2, null, null, null);
  update "Home" set "heirId" = 1; insert into "Visit" values (1, 1); insert into "_Guests" values (1, 1);`

/** `holds` says that the kid holds the key, so that joining and leaving update it. */
const RELATIONS = [
  { name: 'kids', list: true, holds: true },
  { name: 'locals', list: true, holds: true, open: true },
  { name: 'things', list: true, holds: true, merged: true },
  { name: 'guests', list: true },
  { name: 'visitors', list: true },
  { name: 'head', holds: true },
  { name: 'heir' },
]

/** Each nested write, with the rule that it needs of each kid. `extra` goes into what it creates or updates. */
function writesOn({ list, holds, merged }: Record<string, unknown>, extra = '') {
  const typed = (text) => (merged ? `{ Kid: ${text} }` : text)
  const key = (id) => typed(`{ id: ${id} }`)
  const fresh = typed(`{ id: 3 ${extra} }`)
  const data = merged ? `{ _as: { Kid: { name: "x" ${extra} } } }` : `{ name: "x" ${extra} }`
  const [leaves, joins] = [1, 2].map((id) => (holds ? [`update ${id}`] : []))
  const makesRoom = list ? [] : leaves
  const common = {
    [`connect: ${key(2)}`]: ['read 2', ...joins, ...makesRoom],
    [`create: ${fresh}`]: ['create', ...makesRoom],
    [`connectOrCreate: { by: ${key(3)}, create: ${fresh} }`]: ['create', ...makesRoom],
    [`connectOrCreate: { by: ${key(2)}, create: ${typed('{ id: 2 }')} }`]: ['read 2', ...joins, ...makesRoom],
  }
  if (!list) {
    return {
      ...common,
      [`update: ${data}`]: ['read 1', 'update 1'],
      'disconnect: true': leaves,
      'delete: true': ['read 1', 'delete 1'],
    }
  }
  return {
    ...common,
    [`disconnect: ${key(1)}`]: ['read 1', ...leaves],
    [`delete: ${key(1)}`]: ['read 1', 'delete 1'],
    [`set: ${key(2)}`]: ['read 2', ...joins, ...leaves],
    [`replace: ${fresh}`]: ['create', ...leaves],
    [`update: { by: ${key(1)}, data: ${data} }`]: ['read 1', 'update 1'],
    [`upsert: { by: ${key(1)}, create: ${typed('{ id: 1 }')}, update: ${data} }`]: ['read 1', 'update 1'],
    [`upsert: { by: ${key(3)}, create: ${fresh}, update: {} }`]: ['create'],
  }
}

describe.each(dialects)('nested writes under access rules on %s', (dialect) => {
  const api = useGateway({ dialect, schema })
  const keeper = { claims: { sub: 'me', role: 'keeper' } }
  const reset = (more = '') => api.exec(SEED + more)
  const home = (name, write) => `updateHome(by: { id: 1 }, data: { ${name}: { ${write} } }) { id }`
  const deny = (need) => need.replace(/(\w+) (\d)/, `update "Kid" set "$1By" = 'other' where id = $2;`)
  const EXISTING = ['read 1', 'read 2', 'update 1', 'update 2', 'delete 1', 'delete 2']
  beforeEach(() => reset())

  describe.each(RELATIONS)('on $name', (relation) => {
    const { name } = relation
    const writes = Object.entries(writesOn(relation)) as [string, string[]][]
    /** The writes whose input has a place for `extra`. */
    const withExtra = (extra, rule) =>
      Object.entries(writesOn(relation, extra)).flatMap(([write, needs]: [string, string[]]) =>
        write.includes(extra) && needs.includes('create') === (rule === 'create') ? [write] : [],
      )

    test('each is refused without any one rule that it needs', async () => {
      for (const [write, needs] of writes) {
        for (const need of needs.filter((other) => other !== 'create')) {
          await reset(deny(need))
          // A row that cannot be read is not there, so a write that would then create it meets its key.
          const unseen = /^(upsert|connectOrCreate)/.test(write) ? 'UNIQUE_VIOLATION' : 'NOT_FOUND'
          await refused(
            api,
            home(name, write),
            need.startsWith('read') ? unseen : 'FORBIDDEN',
            /Kid|Thing|Home/,
            keeper,
          )
        }
      }
    })

    test('each is stored with no rule but those', async () => {
      for (const [write, needs] of writes) {
        const spare = EXISTING.filter((rule) => !needs.includes(rule) && !(rule === 'read 1' && relation.holds))
        await reset(spare.map(deny).join(''))
        expect(await mutate(api, home(name, write), keeper), write).toEqual([1])
      }
    })

    test('a create rule holds on the stored row, and an update rule afterwards too', async () => {
      for (const rule of ['create', 'update']) {
        const chosen = withExtra(`${rule}By: "other"`, rule)
        expect(chosen.length).toBeGreaterThan(0)
        for (const write of chosen)
          await refused(api, home(name, write), 'FORBIDDEN', new RegExp(`${rule} this Kid`), keeper)
      }
    })

    test('a field’s rule holds in what is created or updated', async () => {
      const doctor = { claims: { sub: 'me', role: ['keeper', 'doctor'] } }
      for (const write of ['create', 'update'].flatMap((rule) => withExtra('health: "good"', rule))) {
        await reset()
        await refused(api, home(name, write), 'FORBIDDEN', /Kid.health/, keeper)
        await mutate(api, home(name, write), doctor)
        expect(await api.sql('select health from "Kid" where health is not null')).toEqual([['good']])
      }
    })

    // A link's inverse list is not declared, so there is nowhere to give it a rule.
    if (relation.open) return
    test('the relation’s own rule holds', async () => {
      for (const [write] of writes)
        await refused(api, home(name, write), 'FORBIDDEN', /set Home\./, { claims: { sub: 'me' } })
    })
  })

  test('a foreign key that is set directly is a connect', async () => {
    const heir = 'updateHome(by: { id: 1 }, data: { heirId: 2 }) { heirId }'
    await refused(api, heir, 'FORBIDDEN', /Home.heir/, { claims: { sub: 'me' } })
    await reset(deny('read 2'))
    const hidden = await refused(api, heir, 'FOREIGN_KEY_VIOLATION', /no such Kid/, keeper)
    await refused(api, 'createHome(data: { id: 2, heirId: 2 }) { id }', 'FOREIGN_KEY_VIOLATION', /no such Kid/, keeper)
    await api.exec('delete from "Kid" where id = 2')
    expect(await refused(api, heir, 'FOREIGN_KEY_VIOLATION', /./, keeper)).toEqual(hidden)
    await reset()
    expect(await mutate(api, heir, keeper)).toEqual([2])
  })

  test('set and replace leave alone the rows that the caller cannot see', async () => {
    await reset(deny('read 1'))
    await mutate(
      api,
      `a: ${home('kids', 'set: []')} b: ${home('guests', 'set: []')} c: ${home('visitors', 'replace: []')}`,
      keeper,
    )
    const left =
      'select id from "Kid" where "homeId" = 1 union all select "kidId" from "Visit" union all select "B" from "_Guests"'
    expect(await api.sql(left)).toEqual([[1], [1], [1]])
  })

  test('a join row obeys its own rules', async () => {
    await refused(
      api,
      'updateKid(by: { id: 2 }, data: { visits: { create: { homeId: 1 } } }) { id }',
      'FORBIDDEN',
      /create this Visit/,
      { claims: { sub: 'me' } },
    )
  })

  test('a bulk write skips unreadable rows, and is refused for a readable one that it may not write', async () => {
    const [update, remove] = [
      'updateKids(where: { _all: true }, data: { name: "x" }) { count }',
      'deleteKids(where: { id: { gt: 1 } }) { count }',
    ]
    await reset(deny('update 2') + deny('delete 2'))
    for (const write of [update, remove]) await refused(api, write, 'FORBIDDEN', /this Kid/, keeper)
    await reset(deny('read 2'))
    expect(await mutate(api, `${update} ${remove}`, keeper)).toEqual([1, 0])
  })

  test('a row that the caller may not read after the write is stored, and gives null', async () => {
    expect(await mutate(api, 'createKid(data: { id: 3, readBy: "other" }) { id }', keeper)).toEqual([null])
    expect(await values(api, '{ kids { id } }', { claims: { sub: 'other' } })).toEqual([3])
  })

  test('what no rule allows is denied', async () => {
    await refused(api, home('pets', 'create: { id: 1 }'), 'FORBIDDEN', /create this Pet/, keeper)
    await refused(api, 'createKid(data: { id: 3 }) { id }', 'FORBIDDEN')
  })
})
