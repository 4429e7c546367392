// Where annotations meet, each still holds by every way of writing.

import { describe, expect, it } from 'vitest'
import { startReplay } from '../history/replay.ts'
import { changeLog } from '../history/support.ts'
import { values } from '../support/queries.ts'
import { everyStrategy, hierarchy, modelOf, useRows, withBaseTable } from './strategies.ts'
import { count, mutate, refused } from './support.ts'

describe.each(withBaseTable)('`target`: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Vessel',
      annotations: '/// @api.history',
      fields: `
        crossings Crossing[]
        charters  Charter[]
        licence   Licence?
        /// @api.through(port, as: ports)
        calls     Call[]`,
      subtypes: { Ferry: [], Tanker: [] },
    })}
    /// @api.history
    model Crossing {
      id       Int @id
      vesselId Int
      /// @api.target(Ferry)
      vessel   Vessel @relation(fields: [vesselId], references: [id], onDelete: Cascade)
    }
    /// @api.history
    model Charter {
      id       Int @id
      vesselId Int?
      /// @api.target(Ferry)
      vessel   Vessel? @relation(fields: [vesselId], references: [id], onDelete: SetNull)
    }
    model Licence {
      id       Int @id
      vesselId Int @unique
      /// @api.target(Ferry)
      vessel   Vessel @relation(fields: [vesselId], references: [id], onDelete: Restrict)
    }
    model Port {
      id    Int @id
      calls Call[]
    }
    model Call {
      vesselId Int
      portId   Int
      /// @api.target(Ferry)
      vessel   Vessel @relation(fields: [vesselId], references: [id], onDelete: Cascade)
      port     Port   @relation(fields: [portId], references: [id])
      @@id([vesselId, portId])
    }
    ${changeLog()}`
  const [FERRY, TANKER] = [2, 3]
  const api = useRows(
    { dialect, schema },
    `createPort(data: { id: 1 }) { id }
     createVessels(data: [
       { Ferry: { id: 1, crossings: { create: [{ id: 1 }] }, charters: { create: [{ id: 1 }] }, ports: { connect: [{ id: 1 }] } } }
       { Ferry: { id: ${FERRY} } }
       { Tanker: { id: ${TANKER} } }
       { Ferry: { id: 4, licence: { create: { id: 1 } } } }
     ]) { id }`,
  )
  const onVessel = (data: string) => `updateVessel(by: { id: VESSEL }, data: { ${data} }) { id }`

  it.each([
    ['a create', 'createCrossing(data: { id: 2, vesselId: VESSEL }) { id }'],
    ['a later row of a list', 'createCrossings(data: [{ id: 2, vesselId: 1 }, { id: 3, vesselId: VESSEL }]) { id }'],
    ['an update', 'updateCrossing(by: { id: 1 }, data: { vesselId: VESSEL }) { id }'],
    ['a bulk update', 'updateCrossings(where: { _all: true }, data: { vesselId: VESSEL }) { count }'],
    ['an upsert that creates', 'upsertCrossing(by: { id: 2 }, create: { id: 2, vesselId: VESSEL }, update: {}) { id }'],
    [
      'an upsert that updates',
      'upsertCrossing(by: { id: 1 }, create: { id: 1, vesselId: 1 }, update: { vesselId: VESSEL }) { id }',
    ],
    [
      'a row under a third type',
      'updatePort(by: { id: 1 }, data: { calls: { create: [{ vesselId: VESSEL }] } }) { id }',
    ],
    ['a nested create', onVessel('crossings: { create: [{ id: 2 }] }')],
    ['a nested connect', onVessel('crossings: { connect: [{ id: 1 }] }')],
    ['a nested set', onVessel('charters: { set: [{ id: 1 }] }')],
    ['a nested replace', onVessel('charters: { replace: [{ id: 2 }] }')],
    ['a nested connectOrCreate', onVessel('crossings: { connectOrCreate: [{ by: { id: 1 }, create: { id: 1 } }] }')],
    ['a nested upsert', onVessel('crossings: { upsert: [{ by: { id: 2 }, create: { id: 2 }, update: {} }] }')],
    ['a one-to-one from its other side', onVessel('licence: { connect: { id: 1 } }')],
    ['a through list', onVessel('ports: { connect: [{ id: 1 }] }')],
    [
      'a nested write in a bulk update',
      'updateVessels(where: { id: { equals: VESSEL } }, data: { ports: { create: [{ id: 2 }] } }) { count }',
    ],
  ])('refuses the wrong subtype and takes the right one in %s', async (_, fields) => {
    await refused(api, fields.replace('VESSEL', `${TANKER}`), 'FOREIGN_KEY_VIOLATION')
    await mutate(api, fields.replace('VESSEL', `${FERRY}`))
    const pointing = ['Crossing', 'Charter', 'Licence', 'Call'].map((table) => `select "vesselId" from "${table}"`)
    expect((await api.sql(pointing.join(' union all '))).flat()).toContain(FERRY)
  })

  it('goes by the type that a conversion gives the row', async () => {
    const crossing = '{ crossings: { create: [{ id: 2 }] } }'
    await refused(
      api,
      `convertVessel(by: { id: ${FERRY} }, to: { Tanker: ${crossing} }) { id }`,
      'FOREIGN_KEY_VIOLATION',
    )
    expect(
      await mutate(api, `convertVessel(by: { id: ${TANKER} }, to: { Ferry: ${crossing} }) { crossings { id } }`),
    ).toEqual([2])
  })

  it('applies each onDelete when the target becomes another subtype, and logs it', async () => {
    const follow = await startReplay(api)
    await refused(api, 'convertVessel(by: { id: 4 }, to: { Tanker: {} }) { id }', 'FOREIGN_KEY_VIOLATION', /Licence/)
    const events = await follow('convertVessel(by: { id: 1 }, to: { Tanker: {} }) { id }')
    expect(events.sort()).toEqual(['DELETE Crossing', 'UPDATE Charter', 'UPDATE Tanker'])
    expect(await values(api, '{ charters { id vesselId } }')).toEqual([1, null])
    expect([await count(api, 'Call'), await count(api, 'Port')]).toEqual([0, 1])
  })
})

describe.each(withBaseTable)('relations of one subtype: $strategy, $dialect', ({ dialect, strategy }) => {
  const own = (subtype: string) => modelOf(strategy, 'Plot', subtype)
  const schema = `
    ${hierarchy(strategy, {
      name: 'Plot',
      subtypes: {
        Orchard: ['trees Tree[]', 'pickers Picker[]'],
        Paddy: ['wellId Int!', 'well Well! @relation(fields: [wellId], references: [id])'],
        Meadow: [],
      },
    })}
    model Tree {
      id     Int @id
      plotId Int
      plot   ${own('Orchard')} @relation(fields: [plotId], references: [id], onDelete: Cascade)
    }
    model Picker {
      id    Int @id
      plots ${own('Orchard')}[]
    }
    model Well {
      id    Int @id
      plots ${own('Paddy')}[]
    }`
  const api = useRows(
    { dialect, schema },
    `createPlots(data: [
      { Orchard: { id: 1, trees: { create: [{ id: 1 }] }, pickers: { create: [{ id: 1 }] } } }
      { Paddy: { id: 2, well: { create: { id: 1 } } } }
      { Meadow: { id: 3 } }
    ]) { id }`,
  )

  it.each([
    'createTree(data: { id: 2, plotId: 3 }) { id }',
    'updateTree(by: { id: 1 }, data: { plotId: 2 }) { id }',
    'updateTrees(where: { _all: true }, data: { plotId: 3 }) { count }',
  ])('lets no row point at a subtype that lacks the list: %s', async (fields) => {
    await refused(api, fields, 'FOREIGN_KEY_VIOLATION', /Tree\.plotId .* no such Orchard/)
  })

  it('leaves no rows or links behind a row that loses its lists', async () => {
    await mutate(api, 'convertPlot(by: { id: 1 }, to: { Meadow: {} }) { id }')
    expect(await count(api, 'Tree')).toBe(0)
    expect(
      await mutate(api, 'convertPlot(by: { id: 1 }, to: { Orchard: {} }) { ... on Orchard { pickers { id } } }'),
    ).toEqual([])
    expect(await count(api, 'Picker')).toBe(1)
  })

  it.each([
    ['deleteWell(by: { id: 1 }) { id }', 'FOREIGN_KEY_VIOLATION'],
    ['deleteWells(where: { _all: true }) { count }', 'FOREIGN_KEY_VIOLATION'],
    ['updateWell(by: { id: 1 }, data: { plots: { disconnect: [{ id: 2 }] } }) { id }', 'FOREIGN_KEY_VIOLATION'],
    ['updateWell(by: { id: 1 }, data: { plots: { set: [] } }) { id }', 'FOREIGN_KEY_VIOLATION'],
    ['updatePaddy(by: { id: 2 }, data: { wellId: null }) { id }', 'BAD_USER_INPUT'],
    ['convertPlot(by: { id: 3 }, to: { Paddy: {} }) { id }', 'BAD_USER_INPUT'],
  ])('keeps a required relation set: %s', async (fields, code) => {
    await refused(api, fields, code, /Paddy\.well/)
  })

  it('frees the target once the row is of another subtype', async () => {
    await mutate(api, 'convertPlot(by: { id: 2 }, to: { Meadow: {} }) { id } deleteWell(by: { id: 1 }) { id }')
    expect(await values(api, '{ wells { id } meadows { id } }')).toEqual([2, 3])
  })
})

describe.each(withBaseTable)('`immutable` and `readonly` relations: $strategy, $dialect', ({ dialect, strategy }) => {
  // The same relation three times, so that each refusal has a write beside it that goes through.
  const MARKS = { open: '', fixed: '/// @api.immutable', closed: '/// @api.readonly' }
  const each = (text: (name: string, mark: string) => string) =>
    Object.entries(MARKS)
      .map(([name, mark]) => text(name, mark))
      .join('\n')
  const schema = `
    ${hierarchy(strategy, {
      name: 'Loan',
      fields: `${each(
        (name, mark) => `
          ${name}Id Int?
          ${mark}
          ${name} Branch? @relation("${name}", fields: [${name}Id], references: [id], onDelete: SetNull)`,
      )}
        /// @api.immutable
        deed Deed?
        /// @api.immutable
        signers Signer[]`,
      subtypes: { Mortgage: ['/// @api.immutable\nplot String?'], Overdraft: [], Advance: [] },
    })}
    model Branch {
      id Int @id
      ${each((name) => `${name}Loans Loan[] @relation("${name}")`)}
    }
    model Deed {
      id     Int @id
      loanId Int? @unique
      loan   Loan? @relation(fields: [loanId], references: [id])
    }
    model Signer {
      id     Int @id
      loanId Int?
      loan   Loan? @relation(fields: [loanId], references: [id])
    }`
  const api = useRows(
    { dialect, schema },
    `createBranches(data: [{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }]) { id }
     createLoans(data: [
       { Overdraft: { id: 1, openId: 1, fixedId: 1, closedId: 1, deed: { create: { id: 1 } }, signers: { create: [{ id: 1 }] } } }
       { Mortgage: { id: 2, plot: "A7", fixedId: 3, closedId: 4 } }
     ]) { id }`,
  )
  const onBranch = (id: number, step: string) =>
    `updateBranch(by: { id: ${id} }, data: { NAMELoans: { ${step} } }) { id }`

  it.each([
    ['connect', onBranch(2, 'connect: [{ id: 1 }]'), 2],
    ['connectOrCreate', onBranch(2, 'connectOrCreate: [{ by: { id: 1 }, create: { Advance: { id: 1 } } }]'), 2],
    ['set, on the new side', onBranch(2, 'set: [{ id: 1 }]'), 2],
    ['set, on the old side', onBranch(1, 'set: []'), null],
    ['disconnect', onBranch(1, 'disconnect: [{ id: 1 }]'), null],
    ['replace', onBranch(1, 'replace: []'), null],
    ['a new parent', 'createBranch(data: { id: 5, NAMELoans: { connect: [{ id: 1 }] } }) { id }', 5],
    [
      'a bulk update',
      'updateBranches(where: { id: { equals: 2 } }, data: { NAMELoans: { connect: [{ id: 1 }] } }) { count }',
      2,
    ],
    ['convert', 'convertLoan(by: { id: 1 }, to: { Advance: { NAMEId: 2 } }) { id }', 2],
    ['convert, to null', 'convertLoan(by: { id: 1 }, to: { Advance: { NAMEId: null } }) { id }', null],
  ])('keep their keys through %s', async (_, fields, moved) => {
    await refused(api, fields.replace('NAME', 'fixed'), 'RULE_VIOLATION', /\.fixed(Id)? is immutable/)
    await refused(api, fields.replace('NAME', 'closed'), 'BAD_USER_INPUT', /\.closed(Id)? is read-only/)
    await mutate(api, fields.replace('NAME', 'open'))
    expect(await values(api, '{ loan(by: { id: 1 }) { openId fixedId closedId } }')).toEqual([moved, 1, 1])
  })

  it('accept a write that leaves the key as it is', async () => {
    const again = onBranch(1, 'connect: [{ id: 1 }]')
    await mutate(api, `a: ${again.replace('NAME', 'fixed')} b: ${again.replace('NAME', 'closed')}`)
    const convert =
      'convertLoan(by: { id: 1 }, to: { Advance: { fixedId: 1, closedId: 1 } }) { __typename deed { id } }'
    expect(await mutate(api, convert)).toEqual(['Advance', 1])
  })

  it('differ under a referential action, which only `immutable` refuses', async () => {
    await refused(api, 'deleteBranch(by: { id: 3 }) { id }', 'RULE_VIOLATION', /immutable/)
    await refused(api, 'updateBranch(by: { id: 3 }, data: { id: 9 }) { id }', 'RULE_VIOLATION', /immutable/)
    expect(await mutate(api, 'updateBranch(by: { id: 4 }, data: { id: 9 }) { closedLoans { id } }')).toEqual([2])
    await mutate(api, 'deleteBranch(by: { id: 9 }) { id }')
    expect(await values(api, '{ loan(by: { id: 2 }) { fixedId closedId } }')).toEqual([3, null])
  })

  it.each([
    'updateDeed(by: { id: 1 }, data: { loanId: 2 }) { id }',
    'updateDeed(by: { id: 1 }, data: { loan: { disconnect: true } }) { id }',
    'updateDeeds(where: { _all: true }, data: { loanId: null }) { count }',
    'deleteDeed(by: { id: 1 }) { id }',
    'createDeed(data: { id: 2, loanId: 2 }) { id }',
    'createDeed(data: { id: 2, loan: { connect: { id: 1 } } }) { id }',
    'createAdvance(data: { id: 3, deed: { connect: { id: 1 } } }) { id }',
    'convertLoan(by: { id: 1 }, to: { Advance: { deed: { create: { id: 2 } } } }) { id }',
  ])('hold on the side of a one-to-one that has no key: %s', async (fields) => {
    await refused(api, fields, 'RULE_VIOLATION', /\.deed is immutable/)
  })

  it('let a conversion neither write an immutable list nor drop an immutable field', async () => {
    const emptied = 'convertLoan(by: { id: 1 }, to: { Advance: { signers: { set: [] } } }) { id }'
    await refused(api, emptied, 'RULE_VIOLATION', /signers is immutable/)
    await refused(api, 'convertLoan(by: { id: 2 }, to: { Advance: {} }) { id }', 'RULE_VIOLATION', /Mortgage\.plot/)
  })
})

describe.each(withBaseTable)('rollups, counts and history: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Dish',
      annotations: '/// @api.history',
      fields: `
        price  Int
        mealId Int?
        meal   Meal? @relation(fields: [mealId], references: [id])
        /// @api.softDelete
        gone   Boolean @default(false)`,
      subtypes: {
        Roast: ['ovenId Int?', 'oven Oven? @relation(fields: [ovenId], references: [id], onDelete: Cascade)'],
        Salad: [],
      },
    })}
    /// @api.history
    /// @api.check({ total: { lte: 100 } }, message: "Too dear.")
    model Meal {
      id     Int @id
      /// @api.rollup(dishes, sum: price)
      total  Int @default(0)
      /// @api.rollup(dishes, count: true, where: { _as: { Roast: {} } })
      roasts Int @default(0)
      /// @api.count(min: 1, where: { _as: { Salad: {} } })
      dishes Dish[]
    }
    model Oven {
      id     Int @id
      dishes ${modelOf(strategy, 'Dish', 'Roast')}[]
    }
    ${changeLog()}`
  const api = useRows(
    { dialect, schema },
    `createMeals(data: [
       { id: 1, dishes: { create: [{ Salad: { id: 1, price: 5 } }, { Roast: { id: 2, price: 30, oven: { create: { id: 1 } } } }] } }
       { id: 2, dishes: { create: [{ Salad: { id: 3, price: 60 } }, { Salad: { id: 4, price: 50 } }] } }
     ]) { id }
     deleteDish(by: { id: 4 }) { id }`,
  )

  it.each([
    ['a move by key', 'updateDish(by: { id: 2 }, data: { mealId: 2 }) { id }', [5, 0, 90, 1]],
    [
      'a move by connect',
      'updateMeal(by: { id: 2 }, data: { dishes: { connect: [{ id: 2 }] } }) { id }',
      [5, 0, 90, 1],
    ],
    [
      'a bulk increment',
      'updateDishes(where: { _all: true }, data: { _increment: { price: 1 } }) { count }',
      [37, 1, 61, 0],
    ],
    [
      'a write under a third type',
      'updateOven(by: { id: 1 }, data: { dishes: { update: [{ by: { id: 2 }, data: { price: 1 } }] } }) { id }',
      [6, 1, 60, 0],
    ],
    ['a soft delete', 'deleteDish(by: { id: 2 }) { id }', [5, 0, 60, 0]],
    ['a restore', 'deleteDish(by: { id: 2 }) { id } restoreDish(by: { id: 2 }) { id }', [35, 1, 60, 0]],
    ['a conversion', 'convertDish(by: { id: 2 }, to: { Salad: { price: 7 } }) { id }', [12, 0, 60, 0]],
    ['a cascade to a subtype', 'deleteOven(by: { id: 1 }) { id }', [5, 0, 60, 0]],
    [
      'a cascade that a conversion has escaped',
      'convertDish(by: { id: 2 }, to: { Salad: {} }) { id } deleteOven(by: { id: 1 }) { id }',
      [35, 0, 60, 0],
    ],
    ['a new key', 'updateDish(by: { id: 2 }, data: { id: 9, price: 8 }) { id }', [13, 1, 60, 0]],
    [
      'two conversions that mend each other',
      'a: convertDish(by: { id: 1 }, to: { Roast: {} }) { id } b: convertDish(by: { id: 2 }, to: { Salad: {} }) { id }',
      [35, 1, 60, 0],
    ],
  ])('follow %s', async (_, fields, totals) => {
    const follow = await startReplay(api)
    await follow(fields)
    expect(await values(api, '{ meals { total roasts } }')).toEqual(totals)
  })

  it.each([
    'convertDish(by: { id: 1 }, to: { Roast: {} }) { id }',
    'deleteDish(by: { id: 1 }) { id }',
    'deleteSalads(where: { price: { lt: 10 } }) { count }',
    'updateDish(by: { id: 1 }, data: { meal: { disconnect: true } }) { id }',
    'updateMeal(by: { id: 2 }, data: { dishes: { connect: [{ id: 1 }] } }) { id }',
    'updateMeal(by: { id: 1 }, data: { dishes: { set: [{ id: 2 }] } }) { id }',
  ])('refuse to lose the last row of a counted subtype: %s', async (fields) => {
    await refused(api, fields, 'RULE_VIOLATION', /Meal with id 1 must have, in dishes, at least 1/)
  })

  it.each([
    'restoreDish(by: { id: 4 }) { id }',
    'convertDish(by: { id: 2 }, to: { Salad: { price: 41, mealId: 2 } }) { id }',
    'updateDishes(where: { price: { gt: 50 } }, data: { _increment: { price: 41 } }) { count }',
    'createOven(data: { id: 2, dishes: { create: [{ id: 5, price: 41, mealId: 2 }] } }) { id }',
  ])('refuse a total that breaks a check: %s', async (fields) => {
    await refused(api, fields, 'RULE_VIOLATION', /Meal with id 2: Too dear/)
  })
})

describe.each(withBaseTable)('ordered lists: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Track',
      fields: `
        slot     Int
        discId   Int @default(1)
        disc     Disc @relation(fields: [discId], references: [id], onDelete: SetDefault)
        artistId Int?
        artist   Artist? @relation(fields: [artistId], references: [id], onDelete: Cascade)
        /// @api.softDelete
        gone     Boolean @default(false)
        picks    Pick[]
        @@unique([discId, slot])`,
      subtypes: { Song: [], Speech: [] },
    })}
    model Disc {
      id     Int @id
      /// @api.ordered(slot)
      tracks Track[]
    }
    model Artist {
      id     Int @id
      tracks Track[]
    }
    model Mix {
      id    Int @id
      /// @api.through(track, as: songs)
      /// @api.ordered(rank)
      picks Pick[]
    }
    model Pick {
      mixId   Int
      trackId Int
      rank    Int
      mix     Mix   @relation(fields: [mixId], references: [id])
      /// @api.target(Song)
      track   Track @relation(fields: [trackId], references: [id], onDelete: Cascade)
      @@id([mixId, trackId])
      @@unique([mixId, rank])
    }`
  const api = useRows(
    { dialect, schema },
    `createDiscs(data: [
       { id: 1, tracks: { create: [{ Song: { id: 1, artist: { create: { id: 1 } } } }, { Speech: { id: 2 } }, { Song: { id: 3 } }] } }
       { id: 2, tracks: { create: [{ Song: { id: 5 } }, { Song: { id: 4 } }] } }
     ]) { id }
     createMix(data: { id: 1, songs: { connect: [{ id: 1 }, { id: 3 }, { id: 4 }, { id: 5 }] } }) { id }`,
  )

  it.each([
    [
      'a move by key',
      'updateTrack(by: { id: 1 }, data: { discId: 2 }) { id }',
      [
        [2, 3],
        [5, 4, 1],
      ],
    ],
    [
      'a move by conversion',
      'convertTrack(by: { id: 2 }, to: { Song: { discId: 2, slot: 0 } }) { id }',
      [
        [1, 3],
        [2, 5, 4],
      ],
    ],
    [
      'a conversion in place',
      'convertTrack(by: { id: 1 }, to: { Speech: {} }) { id }',
      [
        [1, 2, 3],
        [5, 4],
      ],
    ],
    [
      'a bulk move',
      'updateSpeeches(where: { _all: true }, data: { discId: 2 }) { count }',
      [
        [1, 3],
        [5, 4, 2],
      ],
    ],
    [
      'a cascade from a third type',
      'deleteArtist(by: { id: 1 }) { id }',
      [
        [2, 3],
        [5, 4],
      ],
    ],
    [
      'a soft delete and a restore',
      'deleteTrack(by: { id: 1 }) { id } restoreTrack(by: { id: 1 }) { id }',
      [
        [2, 3, 1],
        [5, 4],
      ],
    ],
    [
      'a new key of the owner',
      'updateDisc(by: { id: 2 }, data: { id: 7 }) { id }',
      [
        [1, 2, 3],
        [5, 4],
      ],
    ],
    [
      'a default key',
      'createDisc(data: { id: 3, tracks: { connect: [{ id: 1 }] } }) { id } deleteDisc(by: { id: 3 }) { id }',
      [
        [2, 3, 1],
        [5, 4],
      ],
    ],
  ])('have no gap after %s', async (_, fields, lists) => {
    await mutate(api, fields)
    const { discs } = await api.data('{ discs { tracks { id slot } } }')
    expect(discs).toEqual(lists.map((ids) => ({ tracks: ids.map((id, slot) => ({ id, slot })) })))
  })

  it.each([
    ['is converted', 'convertTrack(by: { id: 1 }, to: { Speech: {} }) { id }'],
    ['goes by a cascade', 'deleteArtist(by: { id: 1 }) { id }'],
  ])('renumber join rows when the row beyond one %s', async (_, fields) => {
    await mutate(api, fields)
    expect(await values(api, '{ mix(by: { id: 1 }) { picks { trackId rank } } }')).toEqual([3, 0, 4, 1, 5, 2])
  })

  it.each([
    [5, 0, [5, 3, 4]],
    [5, 1, [3, 5, 4]],
    [3, 1, [4, 3, 5]],
    [3, 2, [4, 5, 3]],
  ])('move %i to %i among the rows that a through list shows', async (id, to, order) => {
    await mutate(api, 'deleteTrack(by: { id: 1 }) { id }')
    const move = `updateMix(by: { id: 1 }, data: { songs: { move: [{ by: { id: ${id} }, to: ${to} }] } }) { songs { id } }`
    expect(await mutate(api, move)).toEqual(order)
  })
})

describe.each(withBaseTable)('owned rows with soft delete: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Venue',
      fields: '/// @api.owned\nnotices Notice[]',
      subtypes: {
        Club: ['logoId Int? @unique', '/// @api.owned\nlogo Logo? @relation(fields: [logoId], references: [id])'],
        Park: [],
      },
    })}
    model Logo {
      id     Int @id
      /// @api.softDelete
      goneAt DateTime?
      venue  ${modelOf(strategy, 'Venue', 'Club')}?
    }
    model Notice {
      id      Int @id
      /// @api.softDelete
      goneAt  DateTime?
      venueId Int?
      venue   Venue? @relation(fields: [venueId], references: [id])
    }`
  const api = useRows(
    { dialect, schema },
    `createVenues(data: [
      { Club: { id: 1, logo: { create: { id: 1 } }, notices: { create: [{ id: 1 }] } } }
      { Club: { id: 2 } }
    ]) { id }`,
  )

  it.each([
    ['Logo', 'deleteVenue(by: { id: 1 }) { id }'],
    ['Logo', 'updateClub(by: { id: 1 }, data: { logoId: null }) { id }'],
    ['Logo', 'updateClubs(where: { _all: true }, data: { logo: { disconnect: true } }) { count }'],
    ['Logo', 'updateClub(by: { id: 1 }, data: { logo: { create: { id: 2 } } }) { id }'],
    ['Logo', 'updateLogo(by: { id: 1 }, data: { venue: { disconnect: true } }) { id }'],
    ['Logo', 'convertVenue(by: { id: 1 }, to: { Park: {} }) { id }'],
    ['Notice', 'updateNotice(by: { id: 1 }, data: { venueId: null }) { id }'],
    ['Notice', 'updateNotices(where: { _all: true }, data: { venue: { disconnect: true } }) { count }'],
  ])('a %s that has lost its owner is marked, and stays so: %s', async (type, fields) => {
    await mutate(api, fields)
    expect(await api.sql(`select id from "${type}" where "goneAt" is not null`)).toEqual([[1]])
    await refused(api, `restore${type}(by: { id: 1 }) { id }`, 'RULE_VIOLATION', /has no owner/)
  })

  it.each([
    'updateVenue(by: { id: 1 }, data: { notices: { set: [] } }) { notices { id } }',
    'convertVenue(by: { id: 1 }, to: { Park: { notices: { disconnect: [{ id: 1 }] } } }) { notices { id } }',
  ])("a row that is taken out of its owner's list is marked, and is restored to that owner: %s", async (fields) => {
    expect(await mutate(api, fields)).toEqual([])
    expect(await mutate(api, 'restoreNotice(by: { id: 1 }) { venue { id } }')).toEqual([1])
  })

  it('a row that still has its owner can be restored', async () => {
    await mutate(api, 'deleteLogo(by: { id: 1 }) { id } deleteNotice(by: { id: 1 }) { id }')
    const restore = 'restoreLogo(by: { id: 1 }) { venue { id } } restoreNotice(by: { id: 1 }) { venue { id } }'
    expect(await mutate(api, restore)).toEqual([1, 1])
  })

  it('a row that goes to another owner is kept', async () => {
    const take = 'logo: { connect: { id: 1 } }, notices: { connect: [{ id: 1 }] }'
    await mutate(api, `updateClub(by: { id: 2 }, data: { ${take} }) { id } deleteVenue(by: { id: 1 }) { id }`)
    expect(await values(api, '{ logos { venue { id } } notices { venueId } }')).toEqual([2, 2])
  })
})

describe.each(withBaseTable)('values that only one subtype limits: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = hierarchy(strategy, {
    name: 'Alarm',
    fields: `
      /// @api.enum(Level, values: { QUIET: 1, LOUD: 2, DEAFENING: 3 })
      /// @api.enum(Tone, values: { SOFT: 1, FIRM: 2 }, only: Chime, as: tone)
      level Int`,
    subtypes: { Siren: [], Chime: ['/// @api.validate(min: 1)\nbells Int?'] },
  })
  const api = useRows(
    { dialect, schema },
    'createAlarms(data: [{ Siren: { id: 1, level: DEAFENING } }, { Chime: { id: 2, level: QUIET, bells: 1 } }]) { id }',
  )

  it.each([
    'createChime(data: { id: 3, level: DEAFENING }) { id }',
    'updateAlarm(by: { id: 2 }, data: { level: DEAFENING }) { id }',
    'updateAlarms(where: { _all: true }, data: { level: DEAFENING }) { count }',
    'convertAlarm(by: { id: 1 }, to: { Chime: {} }) { id }',
    'convertAlarm(by: { id: 1 }, to: { Chime: { level: LOUD, bells: 0 } }) { id }',
    'updateAlarms(where: { _all: true }, data: { _as: { Chime: { _increment: { bells: -1 } } } }) { count }',
  ])('are refused: %s', async (fields) => {
    await refused(api, fields, 'BAD_USER_INPUT', /Chime\.(tone|bells)/)
  })

  it('are taken where they fit', async () => {
    const convert = 'convertAlarm(by: { id: 1 }, to: { Chime: { level: LOUD } }) { ... on Chime { tone } }'
    expect(await mutate(api, convert)).toEqual(['FIRM'])
  })
})

describe.each(everyStrategy)('a link to two of three subtypes: $strategy, $dialect', ({ dialect, strategy }) => {
  const hasBaseTable = strategy !== 'table per concrete type'
  const schema = `
    ${hierarchy(strategy, { name: 'Room', fields: 'floor Int @default(0)', subtypes: { Studio: [], Hall: [], Closet: [] } })}
    /// @api.history
    /// @api.link(room, to: [Studio, Hall], fields: [roomId], ${hasBaseTable ? '' : 'type: roomType,'}
    ///   inverse: bookings, onDelete: Cascade)
    model Booking {
      id     Int @id
      roomId Int
      ${hasBaseTable ? '' : 'roomType String'}
      /// @api.count(max: 1)
      fees   Fee[]
    }
    /// @api.immutable
    model Fee {
      id        Int @id
      bookingId Int
      booking   Booking @relation(fields: [bookingId], references: [id], onDelete: Cascade)
    }
    ${changeLog()}`
  const api = useRows(
    { dialect, schema },
    `createRooms(data: [
      { Studio: { id: 1, bookings: { create: [{ id: 1 }] } } }
      { Hall: { id: 2, bookings: { create: [{ id: 2, fees: { create: [{ id: 1 }] } }] } } }
      { Closet: { id: 3 } }
    ]) { __typename }`,
  )
  const keyOfHall = (id: number) => `roomId: ${id}${hasBaseTable ? '' : ', roomType: "Hall"'}`

  it.each([
    'createBooking(data: { id: 3, KEY }) { room { __typename } }',
    'updateBooking(by: { id: 1 }, data: { KEY }) { room { __typename } }',
  ])('takes the key of a target, and no other: %s', async (fields) => {
    for (const id of [3, 4]) await refused(api, fields.replace('KEY', keyOfHall(id)), 'FOREIGN_KEY_VIOLATION')
    expect(await mutate(api, fields.replace('KEY', keyOfHall(2)))).toEqual(['Hall'])
  })

  it('cascades and logs it, unless that reaches an immutable row', async () => {
    const follow = await startReplay(api)
    await refused(api, 'deleteRooms(where: { _all: true }) { count }', 'RULE_VIOLATION', /Fee rows are immutable/)
    expect(await follow('deleteStudio(by: { id: 1 }) { id }')).toEqual(['DELETE Booking'])
  })

  it('holds the rules of the rows that are written through its inverse', async () => {
    const data = '{ bookings: { update: [{ by: { id: 2 }, data: { fees: { create: [{ id: 2 }] } } }] } }'
    await refused(api, `updateHall(by: { id: 2 }, data: ${data}) { id }`, 'RULE_VIOLATION', /at most 1/)
  })

  if (hasBaseTable)
    it('survives a conversion between its targets, and cascades on one to a third', async () => {
      const toHall = 'convertRoom(by: { id: 1 }, to: { Hall: {} }) { ... on Hall { bookings { id } } }'
      expect(await mutate(api, toHall)).toEqual([1])
      await mutate(api, 'convertRoom(by: { id: 1 }, to: { Closet: {} }) { id }')
      expect(await values(api, '{ bookings { id } }')).toEqual([2])
      await refused(api, 'convertRoom(by: { id: 2 }, to: { Closet: {} }) { id }', 'RULE_VIOLATION', /immutable/)
    })
})

describe.each(withBaseTable)('`version` and `@updatedAt`: $strategy, $dialect', ({ dialect, strategy }) => {
  const schema = `
    ${hierarchy(strategy, {
      name: 'Memo',
      fields: `
        /// @api.version
        version  Int @default(0)
        editedAt DateTime @updatedAt
        /// @api.softDelete
        gone     Boolean @default(false)
        slot     Int
        trayId   Int
        tray     Tray @relation(fields: [trayId], references: [id])
        clerkId  Int?
        clerk    Clerk? @relation(fields: [clerkId], references: [id], onDelete: SetNull)
        /// @api.rollup(replies, count: true)
        replyCount Int @default(0)
        replies  Reply[]`,
      subtypes: { Draft: ['text String?'], Letter: [] },
    })}
    model Tray {
      id    Int @id
      /// @api.ordered(slot)
      memos Memo[]
    }
    model Clerk {
      id    Int @id
      memos Memo[]
    }
    model Reply {
      id     Int @id
      memoId Int
      memo   Memo @relation(fields: [memoId], references: [id])
    }`
  const LONG_AGO = '2001-01-01T00:00:00.000Z'
  const api = useRows(
    { dialect, schema },
    `createTray(data: { id: 1, memos: { create: [
      { Draft: { id: 1, text: "a", editedAt: "${LONG_AGO}", clerk: { create: { id: 1 } } } }
      { Letter: { id: 2 } }
    ] } }) { id }`,
  )
  const update = (data: string) => `updateDraft(by: { id: 1 }, version: 0, data: { ${data} }) { id }`

  it.each([
    ['the same value again', update('text: "a"'), 1, true],
    ['empty data', update(''), 0, false],
    ['a nested write alone', update('replies: { create: [{ id: 1 }] }'), 1, true],
    ['a value and a position at once', update('text: "b", slot: 1'), 1, true],
    ['a bulk update', 'updateMemos(where: { _all: true }, data: { _as: { Draft: { text: "a" } } }) { count }', 1, true],
    ['a conversion', 'convertMemo(by: { id: 1 }, version: 0, to: { Letter: {} }) { id }', 1, true],
    ['a soft delete', 'deleteMemo(by: { id: 1 }, version: 0) { id }', 1, true],
    ["another row's move", 'updateMemo(by: { id: 2 }, version: 0, data: { slot: 0 }) { id }', 1, true],
    ['a disconnect', 'updateClerk(by: { id: 1 }, data: { memos: { set: [] } }) { id }', 1, true],
    ['onDelete: SetNull', 'deleteClerk(by: { id: 1 }) { id }', 1, false],
    ['onUpdate: Cascade', 'updateClerk(by: { id: 1 }, data: { id: 2 }) { id }', 1, false],
    ['a rollup', 'createReply(data: { id: 1, memoId: 1 }) { id }', 0, false],
  ])('after %s', async (_, fields, version, isEdited) => {
    await mutate(api, fields)
    const { memo } = await api.data('{ memo(by: { id: 1 }, withDeleted: true) { version editedAt } }')
    expect([memo.version, Date.parse(memo.editedAt) > Date.parse(LONG_AGO)]).toEqual([version, isEdited])
  })
})
