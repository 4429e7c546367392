import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, fieldsOf, paginateBothWays, values } from '../support/queries.ts'

const unrelatedTables = `
/// @api.merge(products, of: [toys, coats], type: Product)
model Seller {
  id Int @id
  toys Toy[]
  coats Coat[]
}
/// @api.implements(Product)
/// @api.implements(Boxed)
model Toy {
  id Int @id
  title String
  price Int
  sellerId Int
  seller Seller @relation(fields: [sellerId], references: [id])
  parts Part[]
}
/// @api.implements(Product)
model Coat {
  id Int @id
  /// @api.name(title)
  caption String
  price Int? @map("cost")
  size String
  sellerId Int
  seller Seller @relation(fields: [sellerId], references: [id])
}
/// @api.implements(Boxed)
model Part {
  code String @id
  title String
  toyId Int
  toy Toy @relation(fields: [toyId], references: [id])
}`

describe.each(dialects)('an interface over unrelated tables on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: unrelatedTables,
    seed: `insert into "Seller" values (1), (2);
      insert into "Toy" values (1, 'kite', 5, 1), (2, 'drum', 9, 2), (3, 'ball', 5, 1);
      insert into "Coat" values (1, 'parka', 5, 'L', 2), (2, 'cape', null, 'S', 1), (3, 'mac', 5, 'M', 1);
      insert into "Part" values ('p', 'string', 1), ('1', 'skin', 2);`,
  })

  it('has the fields that all members share, nullable where one is', () => {
    expect(fieldsOf(api, 'Product').sort()).toEqual(['id', 'nodeId', 'price', 'seller', 'sellerId', 'title'])
    expect(String(api.gateway.schema.getType('Product').getFields().price.type)).toBe('Int')
  })

  it('never mixes rows whose keys collide', async () => {
    const query = '{ products(where: { id: { equals: 1 } }) { title seller { id } ... on Toy { parts { title } } } }'
    expect(await values(api, query)).toEqual(['parka', 2, 'kite', 1, 'string'])
    const ids = await values(api, '{ products { nodeId } }')
    expect(
      await values(api, 'query ($ids: [ID!]!) { nodes(nodeIds: $ids) { ... on Product { title } } }', {
        variables: { ids },
      }),
    ).toEqual(['parka', 'cape', 'mac', 'kite', 'drum', 'ball'])
  })

  it('takes a key that names its type', async () => {
    expect(
      await values(
        api,
        '{ a: product(by: { Toy: { id: 1 } }) { title } b: product(by: { Coat: { id: 1 } }) { title } }',
      ),
    ).toEqual(['kite', 'parka'])
    await expectError(api, '{ product(by: { Toy: { id: 1 }, Coat: { id: 1 } }) { title } }', 'BAD_USER_INPUT')
  })

  it('filters and sorts columns of different names as one', async () => {
    expect(
      await values(api, '{ products(where: { title: { contains: "a" } }, orderBy: { title: DESC }) { title } }'),
    ).toEqual(['parka', 'mac', 'cape', 'ball'])
  })

  it('breaks ties by type name, then key', async () => {
    expect(
      await paginateBothWays(api, { field: 'productsConnection', args: 'orderBy: { price: DESC }', select: 'title' }),
    ).toEqual(['cape', 'drum', 'parka', 'mac', 'kite', 'ball'])
  })

  it('gives each seller one sorted, paged list', async () => {
    const within = (inner) => `seller(by: { id: 1 }) { ${inner} }`
    expect(
      await paginateBothWays(api, {
        field: 'productsConnection',
        args: 'orderBy: { price: ASC }',
        select: 'title',
        within,
      }),
    ).toEqual(['mac', 'kite', 'ball', 'cape'])
    expect(await values(api, '{ sellers { productsAggregate { count sum { price } } } }')).toEqual([4, '15', 2, '14'])
  })

  it('pages over members whose keys differ in type', async () => {
    expect(await paginateBothWays(api, { field: 'boxedsConnection', select: 'title' })).toEqual([
      'skin',
      'string',
      'kite',
      'drum',
      'ball',
    ])
  })
})

const crossingHierarchies = `
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Crash, value: 1)
/// @api.variant(Speeding, value: 2)
/// @api.variant(Warning, value: 3)
/// @api.variant(Overload, value: 4)
/// @api.link(witness, to: Person, fields: [otherId], only: Crash, inverse: crashesSeen)
/// @api.link(escort, to: Lorry, fields: [otherId], only: Overload, inverse: escorted)
model Incident {
  id Int @id
  kind Int
  /// @api.only(Crash, required: true)
  damage Int?
  /// @api.only([Speeding, Warning])
  speed Int?
  /// @api.only([Crash, Overload])
  otherId Int?
  vehicleId Int
  vehicle Vehicle @relation(fields: [vehicleId], references: [id])
}
model Vehicle {
  id Int @id
  plate String @unique
  incidents Incident[]
  lorry Lorry?
}
/// @api.base(Vehicle)
model Lorry {
  vehicleId Int @id
  vehicle Vehicle @relation(fields: [vehicleId], references: [id])
  axles Int
}
/// @api.discriminator(kind, value: "party")
/// @api.variant(Person, value: "person")
/// @api.variant(Company, value: "company")
model Party {
  id Int @id
  kind String
  name String
  /// @api.enum(PartyState, values: { ACTIVE: 1, GONE: 2 })
  /// @api.enum(CompanyState, values: { TRADING: 1, WOUND_UP: 2 }, only: Company, as: companyState)
  state Int
  bossId Int?
  boss Party? @relation("Boss", fields: [bossId], references: [id])
  staff Party[] @relation("Boss")
  /// @api.only(Person)
  mainOf Office[] @relation("Main")
  /// @api.only(Person)
  financeOf Office[] @relation("Finance")
  roles Role[]
}
model Office {
  id Int @id
  mainId Int
  /// @api.target(Person)
  main Party @relation("Main", fields: [mainId], references: [id])
  financeId Int?
  /// @api.target(Person)
  finance Party? @relation("Finance", fields: [financeId], references: [id])
}
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Clerk, value: CLERK)
/// @api.variant(Manager, value: MANAGER)
model Role {
  id Int @id
  kind RoleKind
  /// @api.only(Manager)
  budget Int?
  /// @api.softDelete
  ended Boolean
  partyId Int
  party Party @relation(fields: [partyId], references: [id])
}
enum RoleKind {
  CLERK @map("clerk")
  MANAGER @map("boss")
}`

describe.each(dialects)('hierarchies that refer to each other on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: crossingHierarchies,
    seed: `insert into "Vehicle" values (1, 'car'), (2, 'big'), (3, 'huge'); insert into "Lorry" values (2, 3), (3, 5);
      insert into "Party" values (1, 'company', 'Acme', 2, null), (2, 'person', 'Ada', 1, 1), (3, 'person', 'Bo', 1, 2), (4, 'party', 'Trust', 1, 1);
      insert into "Incident" values (1, 1, 900, null, 2, 1), (2, 2, null, 80, null, 2), (3, 3, null, 55, null, 1),
        (4, 4, null, null, 2, 3), (5, 1, 10, null, 1, 3);
      insert into "Office" values (1, 2, 3), (2, 2, 1);
      insert into "Role" values (1, 'clerk', null, false, 2), (2, 'boss', 50, false, 2), (3, 'clerk', null, true, 3);`,
  })

  it("filters each by a field of the other's subtype", async () => {
    expect(
      await values(api, '{ incidents(where: { vehicle: { _as: { Lorry: { axles: { gt: 3 } } } } }) { id } }'),
    ).toEqual([4, 5])
    expect(
      await values(
        api,
        '{ vehicles(where: { incidents: { some: { _as: { Crash: { damage: { gt: 100 } } } } } }) { plate } }',
      ),
    ).toEqual(['car'])
  })

  it('navigates from one to the other and back', async () => {
    expect(await values(api, '{ speedings { vehicle { ... on Lorry { axles incidents { __typename } } } } }')).toEqual([
      3,
      'Speeding',
    ])
  })

  it("looks a subtype up by its base's unique key", async () => {
    expect(
      await values(api, '{ a: lorry(by: { plate: "big" }) { axles } b: lorry(by: { plate: "car" }) { axles } }'),
    ).toEqual([3, null])
  })

  it('gives a column to the variants that it names', () => {
    const holders = ['Incident', 'Crash', 'Speeding', 'Warning', 'Overload'].filter((type) =>
      fieldsOf(api, type).includes('speed'),
    )
    expect(holders).toEqual(['Speeding', 'Warning'])
  })

  it('lets two variants point one column at different tables', async () => {
    expect(
      await values(api, '{ incidents { ... on Crash { witness { name } } ... on Overload { escort { plate } } } }'),
    ).toEqual(['Ada', 'big', null])
    expect(await values(api, '{ people { crashesSeen { id } } lorries { escorted { id } } }')).toEqual([1, 4])
  })

  it('keeps two relations to one subtype apart, and leads to no other subtype', async () => {
    expect(await values(api, '{ offices { main { name } finance { name } } }')).toEqual(['Ada', 'Bo', 'Ada', null])
    expect(await values(api, '{ people { mainOfAggregate { count } financeOfAggregate { count } } }')).toEqual([
      2, 0, 0, 1,
    ])
  })

  it('reads one column as two enums', async () => {
    expect(await values(api, '{ companies { state companyState } }')).toEqual(['GONE', 'WOUND_UP'])
    expect(
      await values(api, '{ parties(where: { _as: { Company: { companyState: { in: [WOUND_UP] } } } }) { name } }'),
    ).toEqual(['Acme'])
    expect(fieldsOf(api, 'Person')).not.toContain('companyState')
  })

  it('lists the roles that someone holds at once, and none that has ended', async () => {
    expect(await values(api, '{ people { name roles { __typename ... on Manager { budget } } } }')).toEqual([
      'Ada',
      'Clerk',
      'Manager',
      50,
      'Bo',
    ])
    expect(await values(api, '{ people(where: { roles: { none: {} } }) { name } }')).toEqual(['Bo'])
  })

  it('counts a self relation of the base for every subtype', async () => {
    expect(
      await values(api, '{ parties(orderBy: { staff: { _count: DESC } }) { __typename staffAggregate { count } } }'),
    ).toEqual(['Company', 2, 'Person', 1, 'Person', 0, 'PlainParty', 0])
    expect(await values(api, '{ people { staffConnection { totalCount } } }')).toEqual([1, 0])
  })
})
