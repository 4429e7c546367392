import { beforeEach, describe, expect, test } from 'vitest'
import { values } from '../support/queries.ts'
import { shops } from '../write/shop.ts'
import { count, mutate } from '../write/support.ts'
import { useTwoGateways } from './support.ts'

const REVIEWS = `
model Review {
  id Int @id
  bookId Int
  /// @api.target(Book)
  book Item @relation(fields: [bookId], references: [id], onDelete: Cascade)
}`

describe.each(shops.filter(({ concrete }) => !concrete))(
  'concurrent writes from two gateways to a hierarchy in $name',
  ({ schema }) => {
    const { api, overlap } = useTwoGateways(schema.replace('label String', 'label String\n reviews Review[]') + REVIEWS)
    const convert = 'convertItem(by: { id: 1 }, to: { Fee: {} }) { id }'

    beforeEach(async () => {
      await api.exec('truncate "Order" cascade')
      await mutate(
        api,
        'createBook(data: { id: 1, label: "a", weight: 1, pages: 1, order: { create: { code: "A" } } }) { id }',
      )
    })

    test('increments of a subtype’s field both count', async () => {
      const add = 'updateItem(by: { id: 1 }, data: { _as: { Book: { _increment: { pages: 1 } } } }) { id }'
      expect(await overlap(add, add)).toEqual(['stored', 'stored'])
      expect(await values(api, '{ books { pages } }')).toEqual([3])
    })

    test('a bulk write leaves a row that has stopped matching', async () => {
      const take =
        'updateGoods(where: { weight: { gt: 0 } }, data: { _increment: { weight: -1, amount: 1 } }) { count }'
      expect(await overlap(take, take)).toEqual(['stored', 'stored'])
      expect(await values(api, '{ books { weight amount } }')).toEqual([0, '1'])
    })

    test('a write finds the row as the type that it has become', async () => {
      const update = 'updateItem(by: { id: 1 }, data: { _as: { Fee: { reason: "late" }, Book: { pages: 9 } } }) { id }'
      expect(await overlap(convert, update, 'deleteBook(by: { id: 1 }) { id }')).toEqual([
        'stored',
        'stored',
        'NOT_FOUND',
      ])
      expect(await values(api, '{ fees { reason } }')).toEqual(['late'])
    })

    test('nothing comes to point at a subtype that the row is leaving', async () => {
      const outcomes = await overlap(
        convert,
        'createReview(data: { id: 1, bookId: 1 }) { id }',
        'createReview(data: { id: 2, book: { connect: { id: 1 } } }) { id }',
      )
      expect(outcomes).toEqual(['stored', 'FOREIGN_KEY_VIOLATION', 'NOT_FOUND'])
    })

    test('leaving a subtype takes along a row that has just come to point at it', async () => {
      expect(await overlap('createReview(data: { id: 1, bookId: 1 }) { id }', convert)).toEqual(['stored', 'stored'])
      expect(await count(api, 'Review')).toBe(0)
    })
  },
)
