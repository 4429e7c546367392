import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('writing annotated relations on %s', (dialect) => {
  describe('an ordered list under a unique index', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Playlist {
          id Int @id
          /// @api.ordered(position)
          /// @api.through(song, as: songs)
          entries Entry[]
          /// @api.ordered(rank)
          offers Offer[]
        }
        model Song {
          name String @id
          entries Entry[]
        }
        model Entry {
          id Int @id @default(autoincrement())
          position Int
          playlistId Int
          playlist Playlist @relation(fields: [playlistId], references: [id])
          songName String
          song Song @relation(fields: [songName], references: [name], onDelete: Cascade)
          @@unique([playlistId, position])
        }
        model Offer {
          name String @id
          rank Int
          /// @api.softDelete
          gone Boolean
          playlistId Int?
          playlist Playlist? @relation(fields: [playlistId], references: [id])
          @@unique([playlistId, rank])
        }`,
      seed: `insert into "Playlist" values (1), (2); insert into "Song" values ('a'), ('b'), ('c')`,
    })
    const named = (names) => `[${[...names].map((name) => `{ name: "${name}" }`)}]`
    const songs = async (steps) =>
      (
        await mutate(
          api,
          `updatePlaylist(by: { id: 1 }, data: { songs: { ${steps} } }) { entries { position songName } }`,
        )
      ).join('')
    const offers = async (id = 1) =>
      (await values(api, `{ playlist(by: { id: ${id} }) { offers { rank name } } }`)).join('')

    test('keeps its order through set, move, insert and removal', async () => {
      expect(await songs(`set: ${named('cab')}`)).toBe('0c1a2b')
      expect(await songs(`set: ${named('bc')}`)).toBe('0b1c')
      expect(await songs(`create: ${named('d')}, connect: ${named('ab')}`)).toBe('0b1c2a3d')
      expect(await songs('move: [{ by: { name: "d" }, to: 0 }, { by: { name: "b" }, to: 99 }]')).toBe('0d1c2a3b')
      expect(
        await songs('create: { _ref: "e", name: "e" }, move: { by: { _ref: "e" }, to: 1 }, disconnect: { name: "c" }'),
      ).toBe('0d1e2a3b')
      await mutate(api, 'deleteSong(by: { name: "e" }) { name }')
      expect(await songs('')).toBe('0d1a2b')
      await refused(
        api,
        'updatePlaylist(by: { id: 1 }, data: { songs: { move: { by: { name: "a" }, to: -1 } } }) { id }',
        'BAD_USER_INPUT',
        /start at 0/,
      )
    })

    test('disconnect removes every join row to the target', async () => {
      await mutate(api, 'createEntry(data: { playlistId: 1, songName: "d" }) { id }')
      expect(await songs('')).toBe('0d1a2b3d')
      expect(await songs('disconnect: { name: "d" }')).toBe('0a1b')
    })

    test('is kept from the rows’ own side, and closes up around soft-deleted ones', async () => {
      await mutate(
        api,
        'createOffers(data: [{ name: "a", playlistId: 1 }, { name: "b", playlistId: 1 }, { name: "c", playlistId: 1, rank: 0 }]) { name }',
      )
      expect(await offers()).toBe('0c1a2b')
      await mutate(
        api,
        'deleteOffer(by: { name: "c" }) { name } createOffer(data: { name: "d", playlistId: 1 }) { name }',
      )
      expect(await offers()).toBe('0a1b2d')
      expect(await mutate(api, 'restoreOffer(by: { name: "c" }) { rank }')).toEqual([3])
      await mutate(
        api,
        'a: updateOffer(by: { name: "b" }, data: { playlistId: 2 }) { name } b: updateOffer(by: { name: "c" }, data: { rank: 1 }) { name }',
      )
      expect([await offers(1), await offers(2)]).toEqual(['0a1c2d', '0b'])
    })

    test('new rows take their positions one by one, whichever of them is inserted first', async () => {
      const write = (steps) => mutate(api, `updatePlaylist(by: { id: 2 }, data: { ${steps} }) { id }`)
      await write('offers: { create: [{ name: "x" }, { name: "y", rank: 2 }, { name: "z" }, { name: "w", rank: 0 }] }')
      expect(await offers(2)).toBe('0w1b2x3y4z')
      await write('songs: { connect: { _ref: "later" }, create: [{ name: "p" }, { _ref: "later", name: "q" }] }')
      expect(await values(api, '{ playlist(by: { id: 2 }) { songs { name } } }')).toEqual(['p', 'q'])
    })
  })

  describe('comments on trees, branches and leaves', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Tree {
          id Int @id
          branches Branch[]
        }
        model Branch {
          id Int @id
          treeId Int
          tree Tree @relation(fields: [treeId], references: [id], onDelete: Cascade)
        }
        /// @api.link(subject, to: [Tree, Branch], fields: [subjectId], type: subjectType, values: { Tree: "tree" }, inverse: comments, onDelete: Cascade)
        model Comment {
          text String @id
          subjectId Int
          subjectType String
        }
        /// @api.link(tree, to: Tree, fields: [treeId])
        model Visit {
          id Int @id
          treeId Int?
        }`,
    })

    test('are written from either side, although ids collide', async () => {
      await mutate(
        api,
        `createTrees(data: [{ id: 1, comments: { create: { text: "a" } }, branches: { create: { id: 1, comments: { create: { text: "b" } } } } }, { id: 2 }]) { id }
        c: createComment(data: { text: "c", subject: { connect: { Branch: { id: 1 } } } }) { text }
        d: createComment(data: { text: "d", subjectType: "tree", subjectId: 2 }) { text }`,
      )
      expect(await values(api, '{ comments { subjectType subjectId } }')).toEqual([
        'tree',
        1,
        'Branch',
        1,
        'Branch',
        1,
        'tree',
        2,
      ])
      expect(
        await mutate(
          api,
          'updateComment(by: { text: "c" }, data: { subject: { connect: { Tree: { id: 2 } } } }) { subjectType subjectId }',
        ),
      ).toEqual(['tree', 2])
    })

    test('need a target that exists', async () => {
      await refused(
        api,
        'createComment(data: { text: "x", subjectType: "Branch", subjectId: 2 }) { text }',
        'FOREIGN_KEY_VIOLATION',
        /no such Branch/,
      )
      await refused(
        api,
        'updateComment(by: { text: "d" }, data: { subjectType: "Branch" }) { text }',
        'FOREIGN_KEY_VIOLATION',
      )
      await refused(
        api,
        'createComment(data: { text: "x", subjectType: "Leaf", subjectId: 1 }) { text }',
        'BAD_USER_INPUT',
        /must be one of/,
      )
    })

    test('go with the tree, however far below it, while a plain link restricts', async () => {
      await mutate(api, 'createVisit(data: { id: 1, treeId: 1 }) { id }')
      await refused(api, 'deleteTree(by: { id: 1 }) { id }', 'FOREIGN_KEY_VIOLATION', /Visit/)
      await mutate(
        api,
        'updateVisit(by: { id: 1 }, data: { tree: { disconnect: true } }) { id } deleteTree(by: { id: 1 }) { id }',
      )
      expect(await values(api, '{ comments { text } }')).toEqual(['c', 'd'])
    })
  })

  describe('owned pictures', () => {
    const api = useGateway({
      dialect,
      schema: `
        model Product {
          id Int @id
          /// @api.owned
          pictures Picture[]
          logoId Int? @unique
          /// @api.owned
          logo Logo? @relation(fields: [logoId], references: [id])
        }
        model Customer {
          id Int @id
          /// @api.owned
          picture Picture?
        }
        model Logo {
          id Int @id
          product Product?
        }
        /// @api.oneOf(owner, of: [product, customer])
        model Picture {
          id Int @id
          productId Int?
          product Product? @relation(fields: [productId], references: [id])
          customerId Int? @unique
          customer Customer? @relation(fields: [customerId], references: [id])
        }`,
    })
    const ids = (list) => values(api, `{ ${list} { id } }`)

    test('go when they are replaced or disconnected, whichever side holds the key', async () => {
      await mutate(
        api,
        `createProduct(data: { id: 1, logo: { create: { id: 1 } }, pictures: { create: [{ id: 1 }, { id: 2 }, { id: 3 }] } }) { id }
        createCustomer(data: { id: 1, picture: { create: { id: 4 } } }) { id }`,
      )
      await mutate(
        api,
        `updateProduct(by: { id: 1 }, data: { logo: { create: { id: 2 } }, pictures: { disconnect: { id: 1 } } }) { id }
        updateCustomer(by: { id: 1 }, data: { picture: { create: { id: 5 } } }) { id }`,
      )
      expect([await ids('logos'), await ids('pictures')]).toEqual([[2], [2, 3, 5]])
    })

    test('have exactly one owner, which the union field switches', async () => {
      await refused(api, 'createPicture(data: { id: 9 }) { id }', 'RULE_VIOLATION', /exactly one of product, customer/)
      await refused(api, 'updatePicture(by: { id: 5 }, data: { productId: 1 }) { id }', 'RULE_VIOLATION')
      expect(
        await mutate(
          api,
          'updatePicture(by: { id: 2 }, data: { owner: { connect: { Customer: { id: 1 } } } }) { productId customerId }',
        ),
      ).toEqual([null, 1])
      expect(await ids('pictures')).toEqual([2, 3])
    })

    test('go with their owner', async () => {
      await mutate(api, 'deleteProduct(by: { id: 1 }) { id }')
      expect([await ids('logos'), await ids('pictures')]).toEqual([[], [2]])
    })
  })

  describe('trees, periods and flat values', () => {
    const api = useGateway({
      dialect,
      schema: `
        /// @api.embed(post, type: Address)
        model Site {
          id Int @id
          parentId Int?
          /// @api.tree
          parent Site? @relation("Sites", fields: [parentId], references: [id])
          children Site[] @relation("Sites")
          postCity String?
          postZip Int?
          /// @api.enum(State, values: { OPEN: 1, SHUT: 2 })
          state Int @default(1)
          /// @api.readonly
          source String @default("api")
          /// @api.temporal(from: since, to: until, as: tenant)
          leases Lease[]
          /// @api.values(word)
          tags Tag[]
          /// @api.values(name)
          topics Topic[]
        }
        model Lease {
          name String @id
          since DateTime
          until DateTime?
          siteId Int
          site Site @relation(fields: [siteId], references: [id])
        }
        /// @api.hidden
        model Tag {
          id Int @id @default(autoincrement())
          word String
          siteId Int
          site Site @relation(fields: [siteId], references: [id])
        }
        model Topic {
          id Int @id @default(autoincrement())
          name String @unique
          sites Site[]
        }`,
      seed: 'insert into "Site" (id, "parentId") values (1, null), (2, 1), (3, 2)',
    })
    const site = (data, select) => mutate(api, `updateSite(by: { id: 1 }, data: { ${data} }) { ${select} }`)

    test('a write that makes a cycle is refused, from either side', async () => {
      for (const data of ['parentId: 1', 'parentId: 3', 'parent: { connect: { id: 2 } }']) {
        await refused(api, `updateSite(by: { id: 1 }, data: { ${data} }) { id }`, 'RULE_VIOLATION', /its own ancestor/)
      }
      await refused(
        api,
        'updateSite(by: { id: 3 }, data: { children: { connect: { id: 1 } } }) { id }',
        'RULE_VIOLATION',
      )
      await refused(
        api,
        'createSite(data: { id: 4, _ref: "s", parent: { connect: { _ref: "s" } } }) { id }',
        'RULE_VIOLATION',
      )
      expect(await mutate(api, 'updateSite(by: { id: 3 }, data: { parentId: 1 }) { ancestors { id } }')).toEqual([1])
    })

    test('a new period closes the open one, and an overlap is refused', async () => {
      await site('leases: { create: [{ name: "a", since: "2020-01-01" }, { name: "b", since: "2021-01-01" }] }', 'id')
      expect(
        await site('leases: { create: { name: "c", since: "2022-01-01" } }', 'tenant { name } leases { until }'),
      ).toEqual(['c', '2021-01-01T00:00:00.000Z', '2022-01-01T00:00:00.000Z', null])
      const lease = (period) => `createLease(data: { name: "x", siteId: 1, ${period} }) { name }`
      for (const period of [
        'since: "2020-06-01", until: "2020-07-01"',
        'since: "2019-01-01"',
        'since: "2022-01-01"',
        'since: "2010-01-02", until: "2010-01-01"',
      ]) {
        await refused(api, lease(period), 'RULE_VIOLATION', /one tenant at a time/)
      }
      await refused(api, 'updateLease(by: { name: "a" }, data: { until: null }) { name }', 'RULE_VIOLATION', /overlaps/)
      expect(await mutate(api, lease('since: "2019-01-01", until: "2020-01-01"'))).toEqual(['x'])
    })

    test('an embedded object is written by its parts, and cleared by null', async () => {
      expect(await site('post: { city: "York", zip: 1 }', 'post { city zip }')).toEqual(['York', 1])
      expect(await site('post: { city: "Bath" }, _increment: { post: { zip: 2 } }', 'post { city zip }')).toEqual([
        'Bath',
        3,
      ])
      expect(await site('post: null', 'post { city }')).toEqual([null])
    })

    test('an enum stores its value, and a read-only field is in no input', async () => {
      expect(await site('state: SHUT', 'state')).toEqual(['SHUT'])
      expect(await api.sql('select state from "Site" where id = 1')).toEqual([[2]])
      await refused(api, 'updateSite(by: { id: 1 }, data: { source: "x" }) { id }', 'GRAPHQL_VALIDATION_FAILED')
    })

    test('a plain list replaces its rows, and shares those behind a join', async () => {
      expect(await site('tags: ["z", "a", "z"], topics: ["x", "y"]', 'tags topics')).toEqual(['z', 'a', 'z', 'x', 'y'])
      expect(await site('tags: ["b"], topics: ["y"]', 'tags topics')).toEqual(['b', 'y'])
      expect(await mutate(api, 'createSite(data: { id: 9, topics: ["x", "y"] }) { topics }')).toEqual(['x', 'y'])
      expect([await count(api, 'Tag'), await count(api, 'Topic')]).toEqual([1, 2])
    })
  })
})
