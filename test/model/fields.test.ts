import { describe, expect, it } from 'vitest'
import type { EmbeddedField } from '../../src/model/types.ts'
import { compile, entity, refuses, scalar, shown } from './support.ts'

describe('enum', () => {
  const party = (annotations: string, type = 'Int') =>
    `/// @api.discriminator(k) @api.variant(Firm)\nmodel Party { id Int @id; k String; /// ${annotations}; state ${type} }`
  const STATE = '@api.enum(State, values: { OPEN: 1, SHUT: 2 })'

  it('gives a subtype its own enum for a column, under the same rules', () => {
    const model = compile(
      party(
        `${STATE} @api.enum(FirmState, values: { TRADING: 1 }, only: Firm, as: firmState);/// @api.allow(read, role: a)`,
      ),
    )
    expect([shown(model, 'Party'), shown(model, 'Firm')]).toEqual(['id state?', 'id state? firmState?'])
    const [state, firmState] = [scalar(model, 'Firm.state'), scalar(model, 'Firm.firmState')]
    expect(state.type).toMatchObject({ scalar: 'Int', enum: { name: 'State', values: [{ stored: 1 }, { stored: 2 }] } })
    expect(firmState.type.enum?.name).toBe('FirmState')
    expect(firmState.column).toBe(state.column)
    expect(firmState.access).toEqual(state.access)
  })

  it('is shared by name', () => {
    const model = compile(`model A { id Int @id; /// @api.enum(State); s Int }\n${party(STATE)}`)
    expect(scalar(model, 'A.s').type.enum).toBe(scalar(model, 'Party.state').type.enum)
    expect(model.enums).toHaveLength(1)
  })

  refuses([
    ['a Float column', party(STATE, 'Float'), 'enum', /Int or String/],
    ['values of another type', party(STATE, 'String'), 'enum', /cannot hold 1/],
    ['no values', party('@api.enum(State)'), 'enum', /no values/],
    ['a value stored twice', party('@api.enum(S, values: { A: 1, B: 1 })'), 'enum', /stored alike/],
    ['two meanings of one name', party(`${STATE} @api.enum(State, values: { A: 1 }, as: b)`), 'enum', /other values/],
    ['`only` without `as`', party('@api.enum(S, values: { A: 1 }, only: Firm)'), 'enum', /"as"/],
    ["a model's name", party('@api.enum(Party, values: { A: 1 })'), 'enum', /taken/],
  ])
})

describe('embed', () => {
  const order = (annotations: string, fields: string) => `/// ${annotations}\nmodel Order { id Int @id; ${fields} }`
  const TWO = '@api.embed(billing, type: Address) @api.embed(ship, type: Address)'

  it('gathers the fields that start with a whole word', () => {
    const model = compile(
      order(TWO, 'billingCity String; billingZIP Int?; shipped Boolean; ship_city String?; ship_zip Int?'),
    )
    const billing = entity(model, 'Order').fields.get('billing') as EmbeddedField
    expect(shown(model, 'Order')).toBe('id billing shipped ship?')
    expect([...billing.fields.keys()]).toEqual(['city', 'zip'])
    expect(billing.fields.get('city')).toMatchObject({
      name: 'city',
      nullable: true,
      required: true,
      column: { name: 'billingCity' },
    })
  })

  it('gives a field to the longest prefix that it starts with', () => {
    const model = compile(order('@api.embed(ship) @api.embed(shipTo)', 'shipName String; shipToCity String'))
    const parts = (name) => [...(entity(model, 'Order').fields.get(name) as EmbeddedField).fields.keys()]
    expect([parts('ship'), parts('shipTo')]).toEqual([['name'], ['city']])
  })

  refuses([
    ['a prefix that no field has', order('@api.embed(billing)', 'n Int'), 'embed', /no stored field/],
    ['one type with two shapes', order(TWO, 'billingCity String; shipCity Int'), 'embed', /city: Int.*city: String/],
    ['a name that is taken', order('@api.embed(pay)', 'pay Int; payDay Int'), 'embed', /two fields named pay/],
    ['a part of the key', '/// @api.embed(geo)\nmodel A { geoId Int @id; n Int }', 'embed', /must stay/],
  ])
})

describe('fallback', () => {
  const pair = (a: string, b: string) => `
    model A { id Int @id; up Int?; parent A? @relation("t", fields: [up], references: [id]); kids A[] @relation("t"); b B?; ${a} }
    model B { id Int @id; a A @relation(fields: [id], references: [id]); ${b} }`

  it('climbs a self relation, and may lead to a field that does', () => {
    const model = compile(pair('/// @api.fallback(parent); rate Int?', '/// @api.fallback(a); rate Int?'))
    const rate = scalar(model, 'A.rate')
    expect(rate.fallback?.field).toBe(rate)
    expect(scalar(model, 'B.rate').fallback?.field).toBe(rate)
  })

  refuses([
    [
      'a cycle over two models',
      pair('/// @api.fallback(b); rate Int?', '/// @api.fallback(a); rate Int?'),
      'fallback(a)',
      /leads back/,
    ],
    ['a required field', pair('/// @api.fallback(parent); rate Int', ''), 'fallback', /never null/],
    ['a list', pair('/// @api.fallback(kids); rate Int?', ''), 'fallback', /is a list/],
    ['a missing field', pair('/// @api.fallback(b); rate Int?', ''), 'fallback', /B has no stored field "rate"/],
    ['another type', pair('/// @api.fallback(b); rate Int?', 'rate String'), 'fallback', /one type/],
    ['a hidden source', pair('/// @api.fallback(b); rate Int?', '/// @api.hidden; rate Int'), 'fallback', /hidden/],
  ])
})
