// A field's rules hold however an input reaches it: inside an object, as a plain list, or through a subtype's enum.
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { mutate, refused } from './support.ts'

describe.each(dialects)('field rules in embedded objects, plain lists and enums on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.embed(meta)
      /// @api.embed(kept, type: Tally)
      /// @api.embed(free, type: Tally)
      model Doc {
        id Int @id
        metaNote String?
        metaCode String @default("x") /// @api.readonly
        metaBy String? /// @api.stamp($sub)
        keptCount Int @default(0) /// @api.rollup(likes, count: true)
        keptNote String?
        freeCount Int @default(0)
        freeNote String?
        likes Like[] /// @api.values(by)
        tags Tag[] /// @api.values(label)
      }
      model Like {
        id Int @id
        by String? /// @api.stamp($sub)
        docId Int
        doc Doc @relation(fields: [docId], references: [id])
      }
      /// @api.abstract
      /// @api.discriminator(kind)
      /// @api.variant(Topic)
      model Tag {
        id Int @id @default(autoincrement())
        kind String
        label String
        docId Int
        doc Doc @relation(fields: [docId], references: [id])
      }
      model Task {
        id Int @id
        /// @api.fallback(parent)
        /// @api.validate(max: 2)
        /// @api.enum(Urgency, values: { LOW: 1, HIGH: 2, PANIC: 3 }, as: urgency)
        level Int?
        parentId Int?
        parent Task? @relation("sub", fields: [parentId], references: [id])
        tasks Task[] @relation("sub")
      }`,
  })
  const inputFields = (name) => Object.keys(api.gateway.schema.getType(name).getFields())

  test('a read-only part is not in the input of its embedded object', () => {
    expect(inputFields('MetaInput')).toEqual(['note'])
  })

  test('a shared input writes a part only where it is not read-only', async () => {
    await mutate(api, 'createDoc(data: { id: 1, free: { count: 5 } }) { id }')
    const update = (data) => `updateDoc(by: { id: 1 }, data: ${data}) { kept { count } free { count } }`
    expect(await mutate(api, update('{ _increment: { free: { count: 1 } } }'))).toEqual([0, 6])
    for (const write of [
      update('{ kept: { count: 9 } }'),
      update('{ _increment: { kept: { count: 9 } } }'),
      'createDoc(data: { id: 2, kept: { count: 9 } }) { id }',
    ])
      await refused(api, write, 'BAD_USER_INPUT', /Doc.kept.count is read-only/)
  })

  test('a plain list is not written where its field is read-only, or its rows need a type', () => {
    for (const input of ['DocCreate', 'DocUpdate'])
      expect(inputFields(input).filter((name) => ['meta', 'likes', 'tags'].includes(name))).toEqual(['meta'])
  })

  test('a field that an enum annotation exposes is validated, and falls back, as the field does', async () => {
    await refused(api, 'createTask(data: { id: 1, urgency: PANIC }) { id }', 'BAD_USER_INPUT', /at most 2/)
    await refused(
      api,
      'createTask(data: { id: 1, urgency: LOW, level: 2 }) { id }',
      'BAD_USER_INPUT',
      /different value/,
    )
    const chain = '{ id: 1, urgency: HIGH, level: 2, tasks: { create: { id: 2, tasks: { create: { id: 3 } } } } }'
    await mutate(api, `createTask(data: ${chain}) { id }`)
    const query = '{ tasks(where: { urgency: { equals: HIGH } }) { urgency } }'
    expect(await values(api, query)).toEqual(['HIGH', 'HIGH', 'HIGH'])
  })
})

describe.each(dialects)('field rules through keys, links and conversions on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model User {
        id String @id
        email String? @unique /// @api.validate(format: email)
        posts Post[]
        blogs Blog[]
      }
      model Blog {
        id Int @id
        userId String?
        user User? @relation(fields: [userId], references: [id]) /// @api.readonly
        posts Post[]
        /// @api.readonly
        /// @api.through(label, as: labels)
        marks Mark[]
      }
      model Post {
        id Int @id
        authorId String? /// @api.stamp($sub)
        author User? @relation(fields: [authorId], references: [id])
        blogId Int
        blog Blog @relation(fields: [blogId], references: [id])
      }
      model Label {
        id Int @id
        marks Mark[]
      }
      model Mark {
        blogId Int
        labelId Int
        blog Blog @relation(fields: [blogId], references: [id])
        label Label @relation(fields: [labelId], references: [id])
        @@id([blogId, labelId])
      }
      /// @api.abstract
      /// @api.discriminator(kind)
      /// @api.variant(Car)
      /// @api.variant(Van)
      model Vehicle {
        id Int @id
        kind String
        serial Int /// @api.immutable
        /// @api.only([Car, Van])
        /// @api.allow([read, create])
        /// @api.allow(update, role: admin)
        limit Int?
      }`,
    seed: `insert into "User" (id) values ('u'), ('v'); insert into "Blog" values (1, 'u')`,
  })
  const asU = { claims: { sub: 'u' } }

  test('a key that a new row takes from "by" is validated', async () => {
    const upsert = (email) => `upsertUser(by: { email: "${email}" }, create: { id: "w" }, update: {}) { email }`
    await refused(api, upsert('bad'), 'BAD_USER_INPUT', /User.email must be an email address/)
    expect(await mutate(api, upsert('w@example.org'))).toEqual(['w@example.org'])
  })

  test('a new row cannot be connected away from its stamp', async () => {
    const data =
      '{ blogs: { create: { id: 2, posts: { create: { id: 1, _ref: "p" } } } }, posts: { connect: { _ref: "p" } } }'
    const under = (id) => `updateUser(by: { id: "${id}" }, data: ${data}) { posts { authorId } }`
    await refused(api, under('v'), 'FORBIDDEN', /Post.authorId is set from the caller's claim/, asU)
    expect(await mutate(api, under('u'), asU)).toEqual(['u'])
  })

  test('a read-only relation keeps its foreign key', async () => {
    const update = (id) => `updateBlog(by: { id: 1 }, data: { userId: "${id}" }) { userId }`
    await refused(api, update('v'), 'BAD_USER_INPUT', /Blog.user is read-only/)
    expect(await mutate(api, update('u'))).toEqual(['u'])
  })

  test('a list through a read-only one is in no input', () => {
    for (const input of ['BlogCreate', 'BlogUpdate']) {
      const names = Object.keys(api.gateway.schema.getType(input).getFields())
      expect(names.filter((name) => ['posts', 'marks', 'labels'].includes(name))).toEqual(['posts'])
    }
  })

  test('a conversion updates the fields that both variants have, under their rules', async () => {
    await mutate(api, 'createCar(data: { id: 1, serial: 7, limit: 1 }) { id }')
    const convert = (data) => `convertVehicle(by: { id: 1 }, to: { Van: ${data} }) { ... on Van { limit } }`
    await refused(api, convert('{ limit: 99 }'), 'FORBIDDEN', /set Car.limit/)
    await refused(api, convert('{ serial: 8 }'), 'RULE_VIOLATION', /immutable/)
    expect(await mutate(api, convert('{ limit: 99, serial: 7 }'), { claims: { role: 'admin' } })).toEqual([99])
  })
})
