import { describe, expect, it } from 'vitest'
import { compile, entity, names, refuses, scalar, shown, warnings } from './support.ts'

const models = (...all: string[]) => all.map((name) => `model ${name} { id Int @id }`).join('\n')
const served = (schema: string) =>
  compile(schema).entities.map((type) => `${type.name} ${type.singular} ${type.plural}`)

describe('names', () => {
  it.each([
    ['Person', 'Person person people'],
    ['SalesPerson', 'SalesPerson salesPerson salesPeople'],
    ['order_item', 'OrderItem orderItem orderItems'],
    ['ORDER_ITEM', 'OrderItem orderItem orderItems'],
    ['APIKey', 'APIKey apiKey apiKeys'],
    ['URL', 'URL url urls'],
    ['UserID', 'UserID userID userIDs'],
    ['News', 'News news newsList'],
    ['users', 'Users users usersList'],
  ])('of the model %s are %s, with no warning', (name, expected) => {
    expect(served(models(name))).toEqual([expected])
    expect(warnings(compile(models(name)))).toEqual([])
  })

  it.each([
    [['Subscription'], ['SubscriptionModel subscriptionModel subscriptionModels']],
    [
      ['node', 'NodeModel'],
      ['NodeModel_ nodeModel_ nodeModels_', 'NodeModel nodeModel nodeModels'],
    ],
    [['decimal'], ['DecimalModel decimalModel decimalModels']],
    [
      ['Café', 'Cafe'],
      ['Cafe_ cafe_ cafes_', 'Cafe cafe cafes'],
    ],
    [
      ['用户', '订单'],
      ['X__ x__ xes__', 'X___ x___ xes___'],
    ],
    [
      ['Region', 'Regions'],
      ['Region region regionList', 'Regions regions regionsList'],
    ],
    [
      ['user', 'User'],
      ['user user_ users_', 'User user users'],
    ],
    [
      ['user_role', 'UserRole'],
      ['user_role user_role user_roles', 'UserRole userRole userRoles'],
    ],
  ])('of %j are changed where they collide, with a warning', (all, expected) => {
    expect(served(models(...all))).toEqual(expected)
    expect(compile(models(...all)).warnings[0]).toMatchObject({ location: {}, hint: expect.stringContaining('@api.') })
  })

  it('of fields, enums and enum values are changed where they collide, with a warning each', () => {
    const model = compile(`enum Query { true; null; été; OK }
      model A { id Int @id; nodeId Int; nodeId_ Int; OR Int; prénom Query; aßb Int }`)
    expect(shown(model, 'A')).toBe('id nodeId__ nodeId_ OR_ prenom a_b')
    expect(model.enums[0]?.name).toBe('QueryEnum')
    expect(model.enums[0]?.values.map(({ name, prisma }) => `${name}=${prisma}`)).toEqual([
      'true_=true',
      'null_=null',
      'ete=été',
      'OK=OK',
    ])
    expect(model.warnings).toHaveLength(8)
  })

  it("that are generated are changed where they collide with the user's", () => {
    const model = compile(`/// @api.discriminator(k) @api.variant(Pupil)
      model Person { id Int @id; k String }\n${models('PlainPerson')}`)
    expect(names(entity(model, 'Person').leaves)).toEqual(['PlainPerson_', 'Pupil'])
    expect(warnings(model)).toEqual([expect.stringContaining('PlainPerson is served as PlainPerson_')])
  })

  it('can be chosen, and annotations may use either name', () => {
    const model = compile(`/// @api.name(Plan) @api.plural(schemes) @api.deprecated("Use B")
      /// @api.link(a, to: Subscription, fields: [nodeId]) @api.link(b, to: Plan, fields: [node])
      model Subscription { id Int @id; /// @api.name(node) @api.deprecated; nodeId Int }`)
    expect(entity(model, 'Plan')).toMatchObject({ singular: 'plan', plural: 'schemes', deprecated: 'Use B' })
    expect(scalar(model, 'Plan.node')).toMatchObject({ column: { name: 'nodeId' }, deprecated: 'No longer supported' })
    expect(model.warnings).toEqual([])
  })

  refuses([
    ['a taken type name', `/// @api.name(B)\n${models('A', 'B')}`, 'name', /taken/],
    ['a reserved type name', `/// @api.name(Node)\n${models('A')}`, 'name', /needs the name Node/],
    ['a taken plural', `/// @api.plural(b)\n${models('A', 'B')}`, 'plural', /taken/],
    ['a taken field name', 'model A { id Int @id; /// @api.name(id); n Int }', 'name', /taken/],
    ['an unspellable name', 'model A { /// @api.name("a b"); id Int @id }', 'name', /cannot spell/],
  ])
})

describe('hidden', () => {
  it('takes a model out with the relations that lead to it', () => {
    const model = compile(`model A { id Int @id; b B? }
      /// @api.hidden
      model B { id Int @id; a A @relation(fields: [id], references: [id]) }`)
    expect([shown(model, 'A'), shown(model, 'B')]).toEqual(['id', ''])
    expect(entity(model, 'A').fields.has('b')).toBe(true)
  })

  it('on a key makes the next required unique key the identity', () => {
    const model = compile('model A { /// @api.hidden; id Int @id; nick String? @unique; slug String @unique }')
    expect(names(entity(model, 'A').identity)).toEqual(['slug'])
    expect(entity(model, 'A').lookups.map(names)).toEqual([['nick'], ['slug']])
  })

  it('on the only key leaves no identity, with a warning', () => {
    const model = compile('model A { /// @api.hidden; id Int @id; n Int }')
    expect(entity(model, 'A').identity).toEqual([])
    expect(warnings(model)).toEqual([expect.stringContaining('no visible unique key')])
  })

  refuses([['every field of a visible model', 'model A { /// @api.hidden; id Int @id }', 'model A', /Every field/]])
})
