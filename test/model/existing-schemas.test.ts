import { describe, expect, it } from 'vitest'
import { compile, entity, errorsOf, names, refuses, relation, routes, scalar, shown } from './support.ts'

const source = (provider: string, more = '') => `datasource db {\n provider = "${provider}"\n ${more}\n}\n`

describe('schemas written for older Prisma versions', () => {
  const OLD = `generator client {
      provider = "prisma-client-js"
      previewFeatures = ["metrics", "fullTextSearch", "multiSchema", "neverExisted"]
      binaryTargets = ["native", "rhel-openssl-1.0.x"]
    }
    generator zod {
      provider = "exit 1"
      output = "./{a}//b"
    }
    ${source('postgres', 'url = "postgresql://u:secret@h/db" // main;directUrl = env("B");shadowDatabaseUrl = env("C")')}
    model User { id Int @id }`

  it('keep their line numbers, and lose their connection settings and generators', () => {
    const model = compile(OLD)
    expect(model.provider).toBe('postgresql')
    expect(entity(model, 'User').location.line).toBe(17)
    expect(model.files[0]?.[1].split('\n')[16]).toContain('model User')
    expect(model.files[0]?.[1]).not.toMatch(/secret|exit 1|metrics|Url/)
  })

  it.each(['relationMode', 'referentialIntegrity'])('may set %s', (setting) => {
    expect(compile(`${source('mysql', `${setting} = "prisma"`)}model A { id Int @id }`).relationMode).toBe('prisma')
    expect(compile(OLD).relationMode).toBe('foreignKeys')
  })

  it('need not list the preview features that they use', () => {
    const model = compile(`${source('postgresql', 'extensions = [citext]')}
      model A { id Int @id; code Int; @@unique([code], where: raw("code > 0")) }
      view Total { sum Int }`)
    expect(entity(model, 'A').lookups.map(names)).toEqual([['id']])
    expect(entity(model, 'Total')).toMatchObject({ identity: [], lookups: [], readonly: true })
  })

  it('may give a view a primary key', () => {
    const model = compile('view A { id Int @id; n Int; @@index([n]) }\nview B { a Int; b Int; @@id([a, b]) }')
    expect(names(entity(model, 'A').identity)).toEqual(['id'])
    expect(names(entity(model, 'B').identity)).toEqual(['a', 'b'])
  })
})

describe('the provider', () => {
  it('is overridden by the one that the URL picks', () => {
    expect(compile(`${source('mysql')}model A { id Int @id }`, 'sqlite').provider).toBe('sqlite')
    expect(compile('model A { id Int @id }', 'sqlite').provider).toBe('sqlite')
  })

  it('is named when the schema is valid only for its own', () => {
    const schema = `${source('mysql')}model A { id Int @id @db.UnsignedInt }`
    expect(compile(schema).provider).toBe('mysql')
    const errors = errorsOf(() => compile(schema, 'sqlite'))
    expect(errors[0]).toMatchObject({ location: { line: 2 }, message: expect.stringMatching(/for mysql.*for sqlite/) })
    expect(errors[1]?.location?.line).toBe(6)
  })
})

describe('plain Prisma', () => {
  it('keeps mapped names, database schemas, native types and defaults', () => {
    const model = compile(`${source('postgresql', 'schemas = ["auth", "shop"]')}
      enum Role { ADMIN @map("a\\"b"); @@map("role_t"); @@schema("auth") }
      model Item { id String @id @default(uuid(7)) @db.VarChar(40) @map("it\\"s"); roles Role[] @default([ADMIN]); at DateTime @updatedAt; @@map("items"); @@schema("shop") }`)
    expect(entity(model, 'Item').table).toMatchObject({ dbName: 'items', schema: 'shop', kind: 'table' })
    expect(scalar(model, 'Item.id').column).toMatchObject({
      dbName: 'it"s',
      type: { native: { name: 'VarChar', args: ['40'] } },
      default: { kind: 'function', name: 'uuid', args: [7] },
    })
    expect(scalar(model, 'Item.roles').type).toMatchObject({
      scalar: 'Enum',
      list: true,
      enum: { database: { name: 'role_t', schema: 'auth' }, values: [{ name: 'ADMIN', stored: 'a"b' }] },
    })
    expect(scalar(model, 'Item.at').column.updatedAt).toBe(true)
  })

  it('leaves out ignored and unsupported fields, and knows when they prevent a create', () => {
    const model = compile(`
      model A { id Int @id; shape Unsupported("polygon")?; old Int @default(0) @ignore; bs B[] @ignore }
      model C { id Int @id; shape Unsupported("what[]?") @unique }
      model B { aId Int; a A @relation(fields: [aId], references: [id]); @@ignore }`)
    expect(names(model.entities)).toEqual(['A', 'C'])
    expect([shown(model, 'A'), shown(model, 'C')]).toEqual(['id', 'id'])
    expect(model.tables.map((table) => table.uncreatable)).toEqual([false, true])
  })

  it('takes the first required unique key where there is no primary key', () => {
    const { table, lookups, identity } = entity(
      compile(
        'model A { nick String? @unique; a Int; b Int; c Int; @@unique([b, a], name: "pair"); @@unique([a, c]) }',
      ),
      'A',
    )
    expect(names(table.uniques)).toEqual(['pair', 'nick', 'a_c'])
    expect(names(identity)).toEqual(['b', 'a'])
    expect(lookups.map(names)).toEqual([['b', 'a'], ['nick'], ['a', 'c']])
  })

  it('tells two relations to one model apart, with their actions', () => {
    const model = compile(`
      model User { id Int @id; sent Mail[] @relation("s"); got Mail[] @relation("g"); card Card? }
      model Card { id Int @id; user User @relation(fields: [id], references: [id], onDelete: Cascade, onUpdate: NoAction) }
      model Mail { id Int @id; sId Int; gId Int?; from User @relation("s", fields: [sId], references: [id]); to User? @relation("g", fields: [gId], references: [id]) }`)
    expect([routes(model, 'User.sent'), routes(model, 'User.got')]).toEqual([['<sId Mail'], ['<gId Mail']])
    expect(shown(model, 'User')).toBe('id sent got card?')
    expect(shown(model, 'Mail')).toBe('id sId gId? from to?')
    expect(model.references.map(({ onDelete, onUpdate }) => `${onDelete} ${onUpdate}`).sort()).toEqual([
      'Cascade NoAction',
      'Restrict Cascade',
      'SetNull Cascade',
    ])
  })

  it('crosses an implicit many-to-many by a hidden join table', () => {
    const model = compile(`
      model apple { id String @id; zoos Zoo[] }
      model Zoo { id Int @id; apples apple[]; watches Zoo[] @relation("w"); watchedBy Zoo[] @relation("w") }`)
    expect(routes(model, 'Zoo.apples')).toEqual(['<A _ZooToapple >B Apple'])
    expect(routes(model, 'Apple.zoos')).toEqual(['<B _ZooToapple >A Zoo'])
    expect(routes(model, 'Zoo.watchedBy')).toEqual(['<A _w >B Zoo'])
    expect(relation(model, 'Zoo.apples')).toMatchObject({ origin: 'manyToMany', hidden: false })
    expect(entity(model, '_ZooToapple')).toMatchObject({ hidden: true, table: { kind: 'implicit' } })
    expect(scalar(model, '_ZooToapple.B').type.scalar).toBe('String')
  })

  it('shows Json as nullable, since it can hold a null', () => {
    expect(scalar(compile('model A { id Int @id; doc Json }'), 'A.doc')).toMatchObject({
      nullable: true,
      required: true,
    })
  })

  it('compiles a long chain of models, and freezes the result', () => {
    const link = (n: number) => `prev M${n - 1}? @relation(fields: [up], references: [id])`
    const chain = Array.from(
      { length: 400 },
      (_, n) => `model M${n} { id Int @id; up Int?; ${n > 0 ? link(n) : ''}; ${n < 399 ? `next M${n + 1}[]` : ''} }`,
    )
    const model = compile(chain.join('\n'))
    expect(model.references).toHaveLength(399)
    expect([model, model.entities, relation(model, 'M399.prev').routes[0]].every(Object.isFrozen)).toBe(true)
  })

  refuses([
    ['what Prisma refuses', 'model A { id Int @id; b Nope }', 'b Nope', /"Nope" is neither/],
    [
      'a rule on an ignored model',
      '/// @api.allow(read)\nmodel A { id Int @id; @@ignore }',
      'allow',
      /not part of the API/,
    ],
    ['a name for an ignored field', 'model A { id Int @id; /// @api.name(c); b Int? @ignore }', 'name', /not part/],
  ])
})
