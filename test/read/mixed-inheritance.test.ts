import { describe, expect, it } from 'vitest'
import { inserts } from '../fixtures/rows.ts'
import { dialects, useGateway } from '../support/index.ts'
import { answer, table } from './cases.ts'

const schema = `
/// @api.discriminator(kind, value: 0)
/// @api.variant(Team, value: 1)
/// @api.variant(Squad, value: 2, base: Team)
/// @api.allow(read, where: { OR: [{ owner: { isNull: true } }, { owner: { equals: $sub } }] })
/// @api.allow(all, role: admin)
/// @api.merge(kit, of: [tools, cars], type: Asset)
/// @api.link(lead, to: Firm, fields: [region, leadCode], only: Team, inverse: led)
/// @api.embed(hq, type: Site)
model Unit {
  region String
  code BigInt
  kind Int
  name String
  owner String?
  /// @api.fallback(parent)
  budget Int?
  /// @api.allow(read, role: admin)
  hqCity String?
  hqZip String?
  /// @api.only(Team)
  leadCode BigInt?
  /// @api.only(Squad, required: true)
  /// @api.enum(Size, values: { S: 1, L: 9 })
  size Int?
  parentCode BigInt?
  /// @api.tree
  parent Unit? @relation("t", fields: [region, parentCode], references: [region, code])
  /// @api.ordered(rank)
  children Unit[] @relation("t")
  rank Int @default(0)
  firm Firm?
  /// @api.hidden
  /// @api.through(tool, as: tools)
  loans Loan[]
  cars Car[]
  pics Pic[]
  @@id([region, code])
}
/// @api.base(Unit, value: 3)
/// @api.variant(Bank, value: 4)
model Firm {
  region String
  code BigInt
  unit Unit @relation(fields: [region, code], references: [region, code])
  vat String @unique
  /// @api.only(Bank)
  swift String?
  @@id([region, code])
}
/// @api.allow(read)
model Loan {
  id Int @id
  region String
  code BigInt
  unit Unit @relation(fields: [region, code], references: [region, code])
  toolId String
  tool Tool @relation(fields: [toolId], references: [id])
}
/// @api.implements(Gear, base: Asset)
/// @api.implements(Insured)
/// @api.allow(read, signedIn: true)
model Tool {
  id String @id
  label String
  worth Decimal
  loans Loan[]
  pics Pic[]
}
/// @api.implements(Asset)
/// @api.allow(read, where: { worth: { lt: 100 } })
model Car {
  id Int @id
  label String
  worth Decimal
  region String
  code BigInt
  /// @api.target(Team)
  unit Unit @relation(fields: [region, code], references: [region, code])
}
/// @api.allow(read)
/// @api.oneOf(of, of: [unit, tool], optional: true)
/// @api.link(asset, to: Asset, fields: [ref], type: refType, values: { Tool: "t", Car: "c" }, inverse: shots)
/// @api.link(thread, to: Pic, fields: [threadId], inverse: replies)
model Pic {
  id Int @id
  region String?
  code BigInt?
  unit Unit? @relation(fields: [region, code], references: [region, code])
  toolId String?
  tool Tool? @relation(fields: [toolId], references: [id])
  ref String?
  refType String?
  threadId Int?
}
`

const seed = inserts({
  Unit: table('region code kind name owner budget hqCity hqZip leadCode size parentCode rank', [
    ['e', 1, 3, 'firm', null, 100, 'X', null, null, null, null, 0],
    ['e', 2, 1, 'team', 'u1', 50, null, null, 1, null, 1, 1],
    ['e', 3, 2, 'squad', null, null, 'Y', 'z', 4, 9, 2, 0],
    ['e', 4, 4, 'bank', null, null, null, null, null, null, 1, 0],
    ['w', '9007199254740993', 0, 'plain', null, null, null, null, null, null, null, 0],
  ]),
  Firm: table('region code vat swift', [
    ['e', 1, 'v1', null],
    ['e', 4, 'v4', 'SW'],
  ]),
  Tool: table('id label worth', [
    ['1', 'saw', 1.5],
    ['b', 'axe', 2.25],
  ]),
  Loan: table('id region code toolId', [
    [1, 'e', 3, '1'],
    [2, 'e', 3, 'b'],
    [3, 'e', 2, '1'],
  ]),
  Car: table('id label worth region code', [
    [1, 'kia', 50, 'e', 3],
    [2, 'bmw', 500, 'e', 3],
    [3, 'odd', 5, 'e', 1],
  ]),
  Pic: table('id region code toolId ref refType threadId', [
    [1, 'e', 3, null, '1', 't', null],
    [2, null, null, '1', '1', 'c', 1],
    [3, null, null, null, '2', 'c', 1],
    [4, 'e', 2, null, null, null, 99],
  ]),
})

describe.each(dialects)('a mixed hierarchy with rules and a prefix on %s', (dialect) => {
  const api = useGateway({ dialect, schema, seed, prefix: 'Hr' })

  it.each([
    [
      '{ hrUnits { __typename name budget } }',
      'HrPlainFirm firm 100 HrSquad squad null HrBank bank 100 HrPlainUnit plain null',
      { sub: 'u9' },
    ],
    ['{ hrUnits { budget } }', '100 50 50 100 null', { sub: 'u1' }],
    ['{ hrUnits { hq { city zip } } }', 'null null z null null', { sub: 'u9' }],
    ['{ hrUnits { hq { city zip } } }', 'X null null Y z null null', { sub: 'x', role: 'admin' }],
    ['{ hrUnits(where: { hq: { _exists: true } }) { name } }', 'squad', { sub: 'u9' }],
    ['{ hrSquads { size ancestors { name } lead { name ... on HrBank { swift } } } }', 'L bank SW', { sub: 'u9' }],
    ['{ hrSquads { ancestors { name ... on HrFirm { vat } } } }', 'team firm v1', { sub: 'u1' }],
    [
      '{ hrFirm(by: { vat: "v1" }) { descendants { name } children { name } led { name } } }',
      'team squad bank bank team team',
      { sub: 'u1' },
    ],
    ['{ hrFirm(by: { vat: "v1" }) { descendants { name } ledAggregate { count } } }', 'bank 0', { sub: 'u9' }],
    ['{ hrUnits(where: { _type: [PlainFirm, PlainUnit] }) { name } }', 'firm plain', { sub: 'u9' }],
    ['{ hrUnits(where: { _as: { Squad: {} } }) { name } }', 'squad', { sub: 'u9' }],
    [
      '{ hrPlainUnit(by: { region: "w", code: "9007199254740993" }) { code } hrPlainUnits { name } hrPlainTeamsAggregate { count } hrPlainFirmsGroups(by: vat) { count } }',
      '9007199254740993 plain 0 1',
      { sub: 'u9' },
    ],
    ['{ hrSquads { kit { label } kitAggregate { sum { worth } } } }', 'kia saw axe 53.75', { sub: 'u1' }],
    [
      {
        parent: 'hrSquad(by: { region: "e", code: 3 })',
        field: 'kitConnection',
        args: 'orderBy: { worth: DESC }',
        select: 'label',
      },
      'kia axe saw',
      { sub: 'u1' },
    ],
    [
      { field: 'hrUnitsConnection', args: 'orderBy: { kit: { _count: DESC } }', select: 'name' },
      'squad firm team bank plain',
      { sub: 'u1' },
    ],
    ['{ hrCars { label unit { name } } }', 'kia squad odd null', { sub: 'u9' }],
    ['{ hrAssets { label shots { id } } }', 'kia 2 odd saw 1 axe', { sub: 'u1' }],
    ['{ hrGears { label } hrInsureds { id } }', 'saw axe 1 b', { sub: 'u1' }],
    [
      '{ hrPics { of { __typename } asset { label } thread { id } replies { id } } }',
      'HrSquad saw null 2 3 HrTool kia 1 null null 1 HrPlainTeam null null',
      { sub: 'u1' },
    ],
    [
      {
        field: 'hrPicsConnection',
        args: 'orderBy: [{ asset: { worth: DESC } }, { of: { _as: { Team: { name: ASC } } } }]',
        select: 'id',
      },
      '4 3 2 1',
      { sub: 'u1' },
    ],
    [
      '{ hrPics(where: { of: { _as: { Squad: { kit: { some: { _as: { Gear: {} } } } } } } }) { id } }',
      '1',
      { sub: 'u1' },
    ],
    [
      '{ hrUnitsGroups(by: [budget], orderBy: { count: DESC }) { key { budget } count sum { code } } }',
      '50 2 5 100 2 5 null 1 9007199254740993',
      { sub: 'u1' },
    ],
    ['{ hrUnitsGroups(by: [hq_city]) { key { hq { city } } count } }', 'null 4', { sub: 'u9' }],
    [
      '{ hrAssetsGroups(by: label, having: { sum: { worth: { gt: 2 } } }) { key { label } } }',
      'axe kia odd',
      { sub: 'u1' },
    ],
    ['{ hrSquads { toolsConnection { edges { link { id } node { label } } } } }', '1 saw 2 axe', { sub: 'u1' }],
    ['{ hrAssets(where: { _as: { Insured: {} } }) { label ... on HrInsured { id } } }', 'saw 1 axe b', { sub: 'u1' }],
    ['{ hrAsset(by: { Car: { id: 1 } }) { label } }', 'kia', { sub: 'u9' }],
    ['{ hrGear(by: { Tool: { id: "1" } }) { label } }', 'saw', { sub: 'u1' }],
    ['{ hrUnits(first: 1) { ... on HrNode { __typename } } }', 'HrPlainFirm', { sub: 'u9' }],
    ['{ hrUnits(where: { _as: { PlainUnit: {} } }) { name } }', 'plain', { sub: 'u9' }],
    [
      '{ hrAssets(orderBy: { _as: { Insured: { id: DESC_NULLS_LAST } } }) { label } }',
      'axe saw kia odd',
      { sub: 'u1' },
    ],
  ])('answers %j', async (asked, expected, claims) => {
    expect(await answer(api, asked, claims)).toBe(expected)
  })
})
