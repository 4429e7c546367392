import { describe, expect, it } from 'vitest'
import { compile, entity, names, refuses, relation, routes, scalar, shown } from './support.ts'

const below = (base: string) => `id Int @id; base ${base} @relation(fields: [id], references: [id])`
const vehicle = (annotations: string, fields = 'kind String') =>
  `/// ${annotations}\nmodel Vehicle { id Int @id; ${fields} }`
const CAR = '@api.discriminator(kind) @api.variant(Car)'
const tags = (schema: string) =>
  Object.fromEntries(entity(compile(schema), 'Vehicle').leaves.map((leaf) => [leaf.name, leaf.tags]))

describe('a hierarchy that mixes variants and tables', () => {
  const model = compile(`
    /// @api.discriminator(kind, value: "v") @api.variant(Bike) @api.variant(Car, base: Motor) @api.variant(Motor, abstract: true)
    model Vehicle { id Int @id; kind String; /// @api.only(Motor, required: true); vin String? @unique; /// @api.only([Bike, Car]); seats Int?; lorry Lorry? }
    /// @api.base(Motor, value: "l") @api.variant(Tanker)
    model Lorry { ${below('Vehicle')}; /// @api.only(Tanker); litres Int? }`)

  it('gives each type its own and its inherited fields', () => {
    expect(['Vehicle', 'Bike', 'Car', 'Lorry', 'Tanker'].map((type) => shown(model, type))).toEqual([
      'id',
      'id seats?',
      'id vin seats?',
      'id vin',
      'id vin litres?',
    ])
    expect(scalar(model, 'Tanker.vin')).toBe(scalar(model, 'Motor.vin'))
    expect(scalar(model, 'Bike.seats').owner.name).toBe('Bike')
    expect(scalar(model, 'Car.seats').owner.name).toBe('Car')
  })

  it('has rows only in its leaves', () => {
    expect(entity(model, 'Vehicle').leaves.map((leaf) => `${leaf.name}=${leaf.tags}`)).toEqual([
      'Bike=Bike',
      'Car=Car',
      'PlainLorry=l',
      'PlainVehicle=v',
      'Tanker=Tanker',
    ])
    expect(entity(model, 'Lorry').tags).toEqual([])
  })

  it('knows the tables, supertypes and keys of each', () => {
    const tanker = entity(model, 'Tanker')
    expect(names(tanker.tables)).toEqual(['Vehicle', 'Lorry'])
    expect(names(tanker.supertypes)).toEqual(['Lorry', 'Motor', 'Vehicle'])
    expect(tanker.lookups.map(names)).toEqual([['id'], ['vin']])
    expect(entity(model, 'Bike').lookups.map(names)).toEqual([['id']])
    expect(model.references).toEqual([])
  })
})

describe('table per hierarchy', () => {
  it("reads null as the root's own rows unless the root has a value", () => {
    expect(tags(vehicle(CAR, 'kind String?'))).toEqual({ Car: ['Car'], PlainVehicle: ['Vehicle', null] })
    expect(tags(vehicle('@api.discriminator(kind) @api.variant(Car, value: 1)', 'kind Int?')).PlainVehicle).toEqual([
      null,
    ])
    expect(tags(vehicle('@api.discriminator(kind, value: v) @api.variant(Car)', 'kind String?')).PlainVehicle).toEqual([
      'v',
    ])
  })

  it('finds the stored value of an enum', () => {
    const schema = vehicle('@api.discriminator(kind, value: OTHER) @api.variant(SportsCar)', 'kind Kind')
    expect(tags(`${schema}\nenum Kind { SPORTS_CAR @map("sc"); OTHER }`)).toEqual({
      PlainVehicle: ['OTHER'],
      SportsCar: ['sc'],
    })
  })

  it('narrows a relation by `target`, and its inverse by `only`', () => {
    const model = compile(`
      ${vehicle(`${CAR} @api.variant(Van)`, 'kind String; fId Int?; /// @api.only(Van, required: true); firm Firm? @relation("f", fields: [fId], references: [id]); prizeOf Firm[] @relation("p")')}
      model Firm { id Int @id; vans Vehicle[] @relation("f"); pId Int; /// @api.target(Car); prize Vehicle @relation("p", fields: [pId], references: [id]) }`)
    expect([routes(model, 'Firm.vans'), routes(model, 'Firm.prize')]).toEqual([['<fId Van'], ['>pId Car']])
    expect(relation(model, 'Van.firm')).toMatchObject({ required: true, nullable: false })
    expect(entity(model, 'Car').fields.has('firm')).toBe(false)
  })

  refuses([
    ['a variant with no discriminator', vehicle('@api.variant(Car)'), 'variant', /@api.discriminator/],
    ['an unknown discriminator', vehicle(CAR, 'kin String'), 'discriminator', /Did you mean kin/],
    ['a Boolean discriminator', vehicle(CAR, 'kind Boolean'), 'discriminator', /cannot name a type/],
    ['an Int discriminator with no values', vehicle(CAR, 'kind Int'), 'variant', /no value for Car/],
    ['a value of the wrong type', vehicle(`${CAR} @api.variant(Van, value: 1)`), 'variant', /cannot hold 1/],
    ['one value for two types', vehicle(`${CAR} @api.variant(Van, value: Car)`), 'variant', /already means Car/],
    ['a variant declared twice', vehicle(`${CAR} @api.variant(Car)`), 'variant', /taken/],
    ['a cycle', vehicle(`${CAR} @api.variant(A, base: B) @api.variant(B, base: A)`), 'variant', /from itself/],
    ['an unknown base', vehicle(`${CAR} @api.variant(A, base: Cra)`), 'variant', /Did you mean Car/],
    ['an abstract leaf', vehicle(`${CAR} @api.variant(A, abstract: true)`), 'variant', /no subtype/],
    ['an abstract model with no subtype', vehicle('@api.abstract'), 'abstract', /no subtype/],
    ['an unknown variant', vehicle(CAR, 'kind String; /// @api.only(Cra); n Int?'), 'only', /Did you mean Car/],
    ['`only` on the discriminator', vehicle(CAR, '/// @api.only(Car); kind String'), 'only', /every Vehicle needs/],
  ])
})

describe('table per type', () => {
  const family = (annotations: string, fields: string, key = 'id Int @id') =>
    `model Party { ${key}; name String; person Person? }\n/// ${annotations}\nmodel Person { ${fields} }`
  const RENAMED = 'partyId Int @id; party Party @relation(fields: [partyId], references: [id])'

  it('shows a key with a name of its own as read-only, unless the inherited key is hidden', () => {
    expect(scalar(compile(family('@api.base(Party)', RENAMED)), 'Person.partyId').readonly).toBe(true)
    expect(shown(compile(family('@api.base(Party)', RENAMED, '/// @api.hidden; id Int @id')), 'Person')).toBe('name')
  })

  it('does not bring back a key that the base renamed', () => {
    const model = compile(family('@api.base(Party)', below('Party'), '/// @api.name(no); id Int @id'))
    expect(shown(model, 'Person')).toBe('no name')
  })

  it("lines a composite key up with the root's", () => {
    const model = compile(
      `model A { x Int; y String; b B?; @@id([x, y]) }
      /// @api.base(A)
      model B { q String; p Int; a A @relation(fields: [q, p], references: [y, x]); @@id([q, p]) }`.replace(
        '@@id([x, y])',
        '@@id([x, y]); @@unique([y, x])',
      ),
    )
    expect(names(entity(model, 'B').table.key)).toEqual(['p', 'q'])
  })

  refuses([
    ['an unknown base', family('@api.base(Parti)', below('Party')), 'api.base', /Did you mean Party/],
    ['its own base', family('@api.base(Person)', below('Party')), 'api.base', /from itself/],
    [
      'a key that is no foreign key',
      family('@api.base(Party)', `id Int @id; ${RENAMED.replace('@id', '@unique')}`),
      'api.base',
      /not a foreign key/,
    ],
    [
      'a repeated field',
      family('@api.base(Party)', `${below('Party')}; name String // again`),
      'again',
      /inherits from Party/,
    ],
    [
      'a value with no discriminator',
      family('@api.base(Party, value: p)', below('Party')),
      'api.base',
      /discriminator/,
    ],
    [
      'a discriminator below the root',
      family('@api.base(Party) @api.discriminator(id)', below('Party')),
      'api.base',
      /not the root/,
    ],
    [
      'a hidden subtype of a visible base',
      family('@api.base(Party) @api.hidden', below('Party')),
      'hidden',
      /also rows of Party/,
    ],
    [
      'a hidden inherited key',
      family('@api.base(Party)', `/// @api.hidden; ${below('Party')}`),
      'hidden',
      /inherits its key/,
    ],
  ])
})

describe('interfaces', () => {
  const model = compile(`
    /// @api.implements(Pet, base: Animal) @api.implements(Asset)
    model Dog { id Int @id; name String; age Int; chip String; tricks Int; /// @api.name(weight); kg Float }
    /// @api.implements(Pet)
    model Cat { id Int @id; name String?; age String; /// @api.hidden; chip String; weight Float }
    /// @api.implements(Animal)
    model Wolf { id String @id; name String }
    /// @api.implements(Animal) @api.hidden
    model Yeti { id Int @id }`)

  it('hold the visible fields that all members share in name and type', () => {
    expect([shown(model, 'Pet'), shown(model, 'Animal')]).toEqual(['id name? weight', 'name?'])
    expect(shown(model, 'Dog')).toContain('name age')
  })

  it('gather members through their bases, and never a hidden model', () => {
    expect(names(entity(model, 'Animal').members)).toEqual(['Cat', 'Dog', 'Wolf'])
    expect(names(entity(model, 'Dog').supertypes).sort()).toEqual(['Animal', 'Asset', 'Pet'])
    expect(names(entity(model, 'Pet').supertypes)).toEqual(['Animal'])
  })

  it("include a member's subtypes", () => {
    const fleet = compile(vehicle(`${CAR} @api.implements(Asset)`))
    expect(names(entity(fleet, 'Asset').members)).toEqual(['Vehicle'])
    expect(names(entity(fleet, 'Asset').leaves)).toEqual(['Car', 'PlainVehicle'])
    expect(names(entity(fleet, 'Car').supertypes)).toEqual(['Vehicle', 'Asset'])
  })

  refuses([
    ['a model as an interface', vehicle('@api.implements(Vehicle)'), 'implements', /@api.base/],
    ['a cycle', vehicle('@api.implements(A, base: B) @api.implements(B, base: A)'), 'implements', /from itself/],
    [
      'one with nothing to show',
      `${vehicle('@api.implements(I)')}\n/// @api.implements(I)\nview V { n Int }`,
      'implements',
      /no field/,
    ],
  ])
})
