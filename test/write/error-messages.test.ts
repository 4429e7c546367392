// A write's error names the type at fault, and never a hidden type, field or value.
import { describe, expect, it } from 'vitest'
import { dialects } from '../support/index.ts'
import { everyStrategy, hierarchy, useRows, withBaseTable } from './strategies.ts'
import { refused } from './support.ts'

/** Every hidden name and value in these schemas holds one of these. */
const HIDDEN = /secret|8642|1987/i

/** The whole error, with its extensions, shows nothing hidden. */
async function refusedQuietly(api, fields: string, code: string, message: RegExp, options = {}) {
  const error = await refused(api, fields, code, message, options)
  expect(JSON.stringify(error)).not.toMatch(HIDDEN)
  return error
}

describe.each(everyStrategy)('a duplicate key in a hierarchy: $strategy, $dialect', ({ dialect, strategy }) => {
  const hasBaseTable = strategy !== 'table per concrete type'
  const schema = hierarchy(strategy, {
    name: 'Device',
    fields: 'serial String @unique',
    subtypes: { Phone: ['imei String? @unique'], Router: ['mac String? @unique'] },
  })
  const api = useRows(
    { dialect, schema },
    `createDevices(data: [
      { Phone: { id: 1, serial: "p1", imei: "i1" } }
      { Phone: { id: 2, serial: "p2" } }
      { Router: { id: 3, serial: "r1", mac: "m1" } }
    ]) { serial }`,
  )

  it.each([
    ['createPhone(data: { id: 4, serial: "x", imei: "i1" }) { id }', 'Phone', 'imei', 'data.imei'],
    ['updatePhone(by: { id: 2 }, data: { imei: "i1" }) { id }', 'Phone', 'imei', 'data.imei'],
    ['updatePhones(where: { _all: true }, data: { imei: "i9" }) { count }', 'Phone', 'imei', 'data.imei'],
    [
      'upsertRouter(by: { id: 4 }, create: { id: 4, serial: "x", mac: "m1" }, update: {}) { id }',
      'Router',
      'mac',
      'create.mac',
    ],
    [
      'createDevices(data: [{ Phone: { id: 4, serial: "x" } }, { Router: { id: 5, serial: "y", mac: "m1" } }, { Phone: { id: 6, serial: "z" } }]) { serial }',
      'Router',
      'mac',
      'data[1].Router.mac',
    ],
  ])('names the subtype whose own key it is: %s', async (fields, type, field, inputPath) => {
    const message = new RegExp(`^Another ${type} already has this ${field}\\.`)
    const { extensions } = await refused(api, fields, 'UNIQUE_VIOLATION', message)
    expect(extensions).toMatchObject({ type, field, inputPath })
  })

  it.each([
    ['serial', 'id: 4, serial: "p1"'],
    ['id', 'id: 1, serial: "x"'],
  ])('names the type across which %s is unique', async (field, data) => {
    const message = new RegExp(`^Another ${hasBaseTable ? 'Device' : 'Phone'} already has this ${field}\\.`)
    const { extensions } = await refused(api, `createPhone(data: { ${data} }) { id }`, 'UNIQUE_VIOLATION', message)
    expect(extensions).toMatchObject({ type: 'Phone', field })
  })

  if (hasBaseTable) {
    it("does not take a sibling's row for one of the new row's type", async () => {
      const create = 'createRouter(data: { id: 4, serial: "p1" }) { id }'
      await refused(api, create, 'UNIQUE_VIOLATION', /^Another Device already has this serial/)
    })

    it('names the new type in a conversion', async () => {
      const convert = 'convertDevice(by: { id: 1 }, to: { Router: { mac: "m1" } }) { id }'
      const { extensions } = await refused(api, convert, 'UNIQUE_VIOLATION', /^Another Router already has this mac/)
      expect(extensions).toMatchObject({ type: 'Router', field: 'mac' })
    })
  }
})

describe.each(everyStrategy)('hidden fields: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = hierarchy(strategy, {
    name: 'Account',
    annotations: `
      /// @api.check({ OR: [{ credit: { lte: 10 } }, { secretScore: { gt: 9000 } }] })
      /// @api.check({ debit: { lte: 10 }, secretScore: { gt: 0 } })`,
    fields: `
      credit Int @default(0)
      debit  Int @default(0)
      /// @api.hidden
      secretScore Int @default(8642)
      handle String
      @@unique([handle, secretScore])`,
    subtypes: { Saver: ['/// @api.hidden\nsecretPin Int? @unique @default(8642)'], Trader: [] },
  })
  const api = useRows(
    { dialect, schema },
    'createAccounts(data: [{ Saver: { id: 1, handle: "s" } }, { Trader: { id: 2, handle: "t" } }]) { handle }',
  )

  it.each([
    ['createSaver(data: { id: 3, handle: "u" }) { id }', 'UNIQUE_VIOLATION', /^This Saver repeats values/],
    ['createTrader(data: { id: 3, handle: "t" }) { id }', 'UNIQUE_VIOLATION', /already has this handle\./],
    ['updateTrader(by: { id: 2 }, data: { credit: 11 }) { id }', 'RULE_VIOLATION', /^The Trader with id 2 .* check\./],
    [
      'updateAccounts(where: { handle: { equals: "s" } }, data: { debit: 11 }) { count }',
      'RULE_VIOLATION',
      /^The Saver with id 1 .* check on debit\./,
    ],
  ])('are left out: %s', async (fields, code, message) => {
    await refusedQuietly(api, fields, code, message)
  })
})

describe.each(withBaseTable)('rows that point at a subtype: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Animal',
      fields: `
        keeperId Int?
        keeper   Keeper? @relation(fields: [keeperId], references: [id], onDelete: Restrict)
        saddles  Saddle[]
        tags     SecretTag[]
        marks    SecretMark[]`,
      subtypes: { Goat: [], Horse: [] },
    })}
    model Keeper {
      id      Int @id
      animals Animal[]
    }
    model Saddle {
      id       Int @id
      /// @api.hidden
      secretId Int
      /// @api.target(Horse)
      horse    Animal @relation(fields: [secretId], references: [id], onDelete: Restrict)
    }
    /// @api.hidden
    model SecretTag {
      id       Int @id
      animalId Int
      animal   Animal @relation(fields: [animalId], references: [id], onDelete: Restrict, onUpdate: Restrict)
    }
    /// @api.hidden
    /// @api.immutable
    model SecretMark {
      id       Int @id
      animalId Int
      animal   Animal @relation(fields: [animalId], references: [id], onDelete: Cascade)
    }`
  const api = useRows(
    { dialect, schema },
    `createAnimals(data: [
      { Horse: { id: 1, keeper: { create: { id: 1 } }, saddles: { create: [{ id: 1 }] } } }
      { Goat: { id: 2 } }
    ]) { id }`,
  )

  it.each([
    ['deleteKeeper(by: { id: 1 }) { id }', /^Horse\.keeperId still points at this Keeper/],
    ['deleteAnimal(by: { id: 1 }) { id }', /^Saddle\.horse still points at this Horse/],
    ['deleteAnimals(where: { _all: true }) { count }', /^Saddle\.horse still points at this Horse/],
    ['convertAnimal(by: { id: 1 }, to: { Goat: {} }) { id }', /^Saddle\.horse still points at this Horse/],
    [
      'updateGoat(by: { id: 2 }, data: { saddles: { create: [{ id: 2 }] } }) { id }',
      /^Saddle\.horse leads to no Horse/,
    ],
    ['updateHorse(by: { id: 1 }, data: { saddles: { set: [] } }) { id }', /Saddle\.horse/],
    ['updateAnimal(by: { id: 2 }, data: { keeperId: 7 }) { id }', /^Goat\.keeperId is 7, and there is no such Keeper/],
  ])('are named by their own types and visible fields: %s', async (fields, message) => {
    await refusedQuietly(api, fields, 'FOREIGN_KEY_VIOLATION', message)
  })

  it.each([
    [
      'SecretTag',
      'deleteAnimal(by: { id: 2 }) { id }',
      'FOREIGN_KEY_VIOLATION',
      /^Other rows still point at this Goat/,
    ],
    ['SecretTag', 'deleteGoats(where: { _all: true }) { count }', 'FOREIGN_KEY_VIOLATION', /at this Goat/],
    [
      'SecretTag',
      'updateAnimal(by: { id: 2 }, data: { id: 3 }) { id }',
      'FOREIGN_KEY_VIOLATION',
      /^Goat\.id cannot change/,
    ],
    ['SecretMark', 'deleteAnimal(by: { id: 2 }) { id }', 'RULE_VIOLATION', /immutable\. Keep the Goat/],
    ['SecretMark', 'updateAnimal(by: { id: 2 }, data: { id: 3 }) { id }', 'RULE_VIOLATION', /immutable/],
  ])('are not named where %s is hidden: %s', async (table, fields, code, message) => {
    await api.sql(`insert into "${table}" (id, "animalId") values (8642, 2)`)
    await refusedQuietly(api, fields, code, message)
  })
})

describe.each(dialects)('hidden parts of a visible type: %s', (dialect) => {
  const schema = `
    /// @api.oneOf(payer, of: [parent, secretSponsor], optional: true)
    model Team {
      id       Int @id
      /// @api.hidden
      /// @api.rollup(players, sum: secretWage)
      /// @api.validate(max: 10000)
      secretBill Int @default(0)
      /// @api.count(max: 1, where: { secretWage: { gt: 0 }, captain: { equals: true } })
      players  Player[]
      /// @api.values(word)
      mottos   SecretMotto[]
      /// @api.hidden
      /// @api.through(league, as: leagues)
      /// @api.count(max: 1)
      secretEntries SecretEntry[]
      /// @api.temporal(from: secretSince, as: coach)
      coaches  Coach[]
      parentId Int?
      parent   Team?  @relation("Farm", fields: [parentId], references: [id])
      farms    Team[] @relation("Farm")
      /// @api.hidden
      secretSponsorId Int? @default(8642)
      /// @api.hidden
      secretSponsor Sponsor? @relation(fields: [secretSponsorId], references: [id], onDelete: Restrict)
    }
    model Sponsor {
      id    Int @id
      /// @api.hidden
      secretTeams Team[]
    }
    model Player {
      id      Int @id
      captain Boolean @default(false)
      /// @api.hidden
      secretWage Int @default(4321)
      teamId  Int
      team    Team @relation(fields: [teamId], references: [id])
    }
    model Coach {
      id     Int @id
      /// @api.hidden
      secretSince DateTime @default("1987-01-01T00:00:00Z")
      teamId Int
      team   Team @relation(fields: [teamId], references: [id])
    }
    model League {
      id      Int @id
      entries SecretEntry[]
    }
    /// @api.hidden
    model SecretEntry {
      teamId   Int
      leagueId Int    @unique
      team     Team   @relation(fields: [teamId], references: [id])
      league   League @relation(fields: [leagueId], references: [id])
      @@id([teamId, leagueId])
    }
    /// @api.hidden
    /// @api.check({ word: { not: "lose" } })
    model SecretMotto {
      id     Int @id @default(autoincrement())
      /// @api.validate(maxLength: 5)
      word   String @unique
      teamId Int
      team   Team @relation(fields: [teamId], references: [id])
    }`
  const api = useRows(
    { dialect, schema },
    `createSponsor(data: { id: 8642 }) { id }
     createTeams(data: [{ id: 1, mottos: ["win"], leagues: { create: [{ id: 1 }] } }, { id: 2 }]) { id }`,
  )

  it.each([
    [
      'players: { create: [{ id: 1 }, { id: 2 }, { id: 3 }] }',
      'BAD_USER_INPUT',
      /^This would take a field of Team outside the values that it can have\./,
    ],
    [
      'players: { create: [{ id: 1, captain: true }, { id: 2, captain: true }] }',
      'RULE_VIOLATION',
      /^The Team with id 2 must have, in players, at most 1 row matching its rule on captain\./,
    ],
    ['coaches: { create: [{ id: 1 }, { id: 2 }] }', 'RULE_VIOLATION', /^One Coach starts at the same time as another/],
    ['parentId: 1', 'RULE_VIOLATION', /^The Team with id 2 must have at most one/],
    [
      'leagues: { create: [{ id: 2 }, { id: 3 }] }',
      'RULE_VIOLATION',
      /^The Team with id 2 must have, in one of its lists, at most 1/,
    ],
    ['leagues: { connect: [{ id: 1 }] }', 'UNIQUE_VIOLATION', /repeats values/],
    ['mottos: ["win"]', 'UNIQUE_VIOLATION', /repeats values/],
    ['mottos: ["too long"]', 'BAD_USER_INPUT', /at most 5 characters/],
    ['mottos: ["lose"]', 'RULE_VIOLATION', /does not pass its check\./],
  ])('are left out of the refusal of %s', async (data, code, message) => {
    await refusedQuietly(api, `updateTeam(by: { id: 2 }, data: { ${data} }) { id }`, code, message)
  })

  it('are left out when a hidden relation restricts a delete, or leads nowhere', async () => {
    await refusedQuietly(
      api,
      'deleteSponsors(where: { _all: true }) { count }',
      'FOREIGN_KEY_VIOLATION',
      /this Sponsor/,
    )
    await api.exec('update "Team" set "secretSponsorId" = null; delete from "Sponsor"')
    await refusedQuietly(api, 'createTeam(data: { id: 3 }) { id }', 'FOREIGN_KEY_VIOLATION', /Team/)
  })
})

describe.each(dialects)('values that access rules withhold: %s', (dialect) => {
  const schema = `
    /// @api.allow(all, role: admin)
    /// @api.allow(read, where: { open: { equals: true } })
    /// @api.check({ total: { not: 13 } })
    model Fund {
      id    Int @id
      open  Boolean
      /// @api.allow(read, role: admin)
      /// @api.rollup(gifts, sum: amount)
      /// @api.validate(max: 8000)
      total Int @default(0)
      gifts Gift[]
    }
    /// @api.allow(all)
    model Gift {
      id     Int @id
      amount Int
      /// @api.allow(read, role: admin)
      /// @api.allow([create, update])
      /// @api.validate(max: 8641)
      pledge Int @default(8641)
      fund   Fund @relation(fields: [fundId], references: [id])
      /// @api.allow([read, create], role: admin)
      fundId Int
    }`
  const api = useRows(
    { dialect, schema },
    'createFund(data: { id: 1987, open: false, gifts: { create: [{ id: 1, amount: 642 }, { id: 2, amount: 0 }] } }) { id }',
    { claims: { role: 'admin' } },
  )

  it.each([
    ['a rollup', 'amount: 8000', 'BAD_USER_INPUT', /^This would take Fund\.total outside/],
    ['the sum of an increment', '_increment: { pledge: 1 }', 'BAD_USER_INPUT', /^This would take Gift\.pledge outside/],
    ['the key of an unreadable row', 'amount: -629', 'RULE_VIOLATION', /^One Fund does not pass its check/],
  ])('are not quoted: %s', async (_, data, code, message) => {
    await refusedQuietly(api, `updateGift(by: { id: 2 }, data: { ${data} }) { id }`, code, message)
  })
})
