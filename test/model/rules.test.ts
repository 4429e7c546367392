import { describe, expect, it } from 'vitest'
import { compile, entity, errorsOf, refuses, relation, scalar, shown, warnings } from './support.ts'

const order = ({ model = '', fields = '', list = '', line = '', back = '' }) => `
  /// @api.discriminator(k) @api.variant(Rush)
  /// ${model}
  model Order { id Int @id; k String; /// ${list}; lines Line[]; ${fields} }
  /// ${line}
  model Line { id Int @id; price Decimal; oId Int; /// ${back}; order Order @relation(fields: [oId], references: [id]) }`
const field = (annotation: string, declaration: string) => order({ fields: `/// ${annotation}; ${declaration}` })

describe('rules for writes', () => {
  it('apply to every subtype, and make the fields that Heirloom keeps read-only', () => {
    const model = compile(
      order({
        model: '@api.check({ id: { gt: 0 } }, message: "positive") @api.immutable @api.readonly',
        list: '@api.count(min: 1) @api.count(max: 5, where: { price: { gt: 9 } })',
        fields: `/// @api.version; v Int; /// @api.softDelete; gone DateTime?; /// @api.stamp($sub); by String; /// @api.rollup(lines, sum: price); total Decimal; /// @api.validate(pattern: "^\\\\p{L}\\\\-?$", maxLength: 3); code String`,
      }),
    )
    expect(entity(model, 'Rush')).toMatchObject({
      version: { name: 'v', readonly: true },
      softDelete: { name: 'gone', readonly: true },
      checks: [{ message: 'positive', owner: { name: 'Order' } }],
      immutable: true,
      readonly: true,
    })
    expect(scalar(model, 'Rush.by')).toMatchObject({ readonly: true, stamp: { claim: 'sub', on: ['create'] } })
    expect(scalar(model, 'Rush.total')).toMatchObject({
      readonly: true,
      rollup: { kind: 'sum', field: { name: 'price' } },
    })
    expect(relation(model, 'Rush.lines').counts).toMatchObject([{ min: 1 }, { max: 5 }])
    expect(scalar(model, 'Rush.code').validation?.maxLength).toBe(3)
    expect(relation(model, 'Line.order')).toMatchObject({ required: true, nullable: true })
  })

  it('read a pattern by Unicode rules where it allows them', () => {
    const pattern = (source: string) =>
      scalar(compile(field(`@api.validate(pattern: """${source}""")`, 'a String')), 'Order.a').validation?.pattern
    expect(pattern('^\\p{L}$')?.test('é')).toBe(true)
    expect(pattern('^a\\-b$')?.test('a-b')).toBe(true)
  })

  refuses([
    ['a length on a number', field('@api.validate(minLength: 1)', 'a Int'), 'validate', /does not apply/],
    ['crossed bounds', field('@api.validate(min: 2, max: 1)', 'a Int'), 'validate', /above/],
    ['a bound that is no date', field('@api.validate(min: 5)', 'a DateTime'), 'validate', /not a date/],
    ['a broken pattern', field('@api.validate(pattern: "(")', 'a String'), 'validate', /regular expression/],
    ['a count with no bound', order({ list: '@api.count(where: {})' }), 'count', /no bound/],
    [
      'a rollup with two measures',
      field('@api.rollup(lines, sum: price, count: true)', 'a Int'),
      'rollup',
      /exactly one/,
    ],
    ['a rollup that would round', field('@api.rollup(lines, sum: price)', 'a Int'), 'rollup', /Make it Decimal/],
    ['a required maximum', field('@api.rollup(lines, max: price)', 'a Decimal'), 'rollup', /empty list/],
    ['a version that is no Int', field('@api.version', 'a String'), 'version', /required Int/],
    ['two versions', field('@api.version', 'a Int; /// @api.version again; b Int'), 'again', /Order.a already/],
    ['a required deletion date', field('@api.softDelete', 'a DateTime'), 'softDelete', /DateTime\?/],
    ['two keepers of one field', field('@api.version @api.stamp($sub)', 'a Int'), 'version', /already sets/],
    ['a stamp that is no claim', field('@api.stamp(sub)', 'a String'), 'stamp', /\$sub/],
  ])

  it('are all reported at once, in the order of their lines', () => {
    const schema = order({
      model: '@api.nope',
      list: '@api.ordered(x)',
      fields: '/// @api.version; a String',
      line: '@api.history',
    })
    expect(errorsOf(() => compile(schema)).map((error) => error.message.split(':')[0])).toEqual([
      '@api.nope',
      '@api.ordered',
      '@api.version',
      '@api.history',
    ])
  })
})

describe('access rules', () => {
  const OWN = '@api.allow(all, where: { id: { equals: $sub } })'

  it('come from the nearest type that has any for the operation', () => {
    const model = compile(order({ model: `${OWN} @api.allow([read, update], role: boss, only: Rush)` }))
    expect(model.hasAccessRules).toBe(true)
    expect(entity(model, 'Rush').access).toMatchObject({
      read: [{ roles: ['boss'] }],
      delete: [{ owner: { name: 'Order' } }],
    })
    expect(entity(model, 'PlainOrder').access).toEqual(entity(model, 'Order').access)
    expect(entity(model, 'Line').access.read).toEqual([])
    expect(warnings(model)).toEqual([expect.stringMatching(/Rush for read, update .* drop the "where"/)])
  })

  it('raise no warning where a subtype repeats the condition', () => {
    const repeated = '@api.allow(read, only: Rush, where: { AND: [{ id: { equals: $sub } }, { id: { gt: 1 } }] })'
    expect(warnings(compile(order({ model: `${OWN} ${repeated}` })))).toEqual([])
  })

  it.each([
    ['', false],
    ['@api.allow(read)', false],
    ['@api.allow(read, signedIn: true)', true],
    ['@api.allow(create)', true],
    ['@api.allow(read) @api.allow(read, only: Rush, role: boss)', true],
  ])('"%s" on its target makes a required to-one nullable: %s', (rules, nullable) => {
    expect(relation(compile(order({ model: rules })), 'Line.order').nullable).toBe(nullable)
  })

  it('on a field make it nullable in its interfaces, and do not guard the model', () => {
    const rule = '@api.allow(read, role: boss)'
    const model = compile(
      order({ model: '@api.implements(Doc)', list: rule, fields: `/// ${rule}; a Int; /// @api.allow(update); b Int` }),
    )
    expect([shown(model, 'Rush'), shown(model, 'Doc')]).toEqual(['id lines? a? b', 'id lines? a? b'])
    expect(model.hasAccessRules).toBe(false)
  })

  it.each([
    { list: '@api.allow(read, role: boss) @api.through(order, as: again)' },
    { list: '@api.through(order, as: again)', back: '@api.allow(read, role: boss)' },
    { list: '@api.allow(read, role: boss)', model: '@api.merge(again, of: [lines], type: Line)' },
  ])('on a relation hold for what is derived from it: %j', (parts) => {
    expect(relation(compile(order(parts)), 'Order.again')).toMatchObject({
      nullable: true,
      access: [{ roles: ['boss'] }],
    })
  })

  refuses([
    ['a read rule on a key', 'model A { /// @api.allow(all); id Int @id }', 'allow', /identifies the row/],
    ['a delete rule on a field', field('@api.allow(delete)', 'a Int'), 'allow', /never deleted/],
    ['an unknown operation', order({ model: '@api.allow(write)' }), 'allow', /read, create/],
    ['an unknown variant', order({ model: '@api.allow(read, only: Rsuh)' }), 'allow', /Did you mean Rush/],
    [
      'a rule that a derived list would skip',
      order({ list: '@api.through(order, as: again)', back: OWN }),
      'through',
      /cannot keep/,
    ],
  ])
})

describe('history', () => {
  const LOG = `/// @api.changeLog
    model Log { id BigInt @id @default(autoincrement()); type String; key String; action String; at DateTime; actor String?; before Json?; after Json? }`

  it('covers subtypes, and hides the log', () => {
    const model = compile(`${order({ model: '@api.history' })}\n${LOG}`)
    expect(['Rush', 'Line'].map((name) => entity(model, name).history)).toEqual([true, false])
    expect(model.changeLog).toMatchObject({ name: 'Log', hidden: true })
  })

  refuses([
    ['history with no log', order({ model: '@api.history' }), 'history', /no model is marked/],
    ['two logs', `${LOG}\n${LOG.replace('model Log', 'model Other')}`, 'changeLog', /already the change log/],
    ['a log of another shape', LOG.replace('actor String?', 'actor Int'), 'changeLog', /Declare actor String\?/],
    ['a log that cannot be filled', LOG.replace('key String', 'key String; more Int'), 'changeLog', /Log.more/],
    ['history of a view', `${LOG}\n/// @api.history\nview V { n Int @unique }`, 'history', /is a view/],
  ])
})
