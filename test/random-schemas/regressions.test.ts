// Faults that the random schemas found, each at its smallest.
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'

describe.each(dialects)('a values list, on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Post {
        id   Int   @id @default(autoincrement())
        /// @api.values(label)
        tags Tag[]
      }
      /// @api.hidden
      model Tag {
        id     Int    @id @default(autoincrement())
        /// @api.validate(maxLength: 3)
        label  String
        postId Int
        post   Post   @relation(fields: [postId], references: [id])
      }`,
  })

  test("gives a refused item's own path, without the hidden model's field", async () => {
    const error = await api.error('mutation { createPost(data: { tags: ["ok", "long"] }) { id } }')
    expect(error.extensions).toEqual({ code: 'BAD_USER_INPUT', inputPath: 'data.tags[1]' })
    expect(error.message).not.toContain('label')
  })
})

describe.each(dialects)('a foreign key to a hidden key, on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.discriminator(kind)
      /// @api.variant(Car)
      model Vehicle {
        /// @api.hidden
        id    String @id @default("hidden-key")
        kind  String
        plate String @unique
        trips Trip[]
      }
      model Trip {
        id    Int     @id @default(autoincrement())
        carId String
        /// @api.target(Car)
        car   Vehicle @relation(fields: [carId], references: [id])
      }`,
  })

  test('is not quoted when nesting copies it from a row of the wrong type', async () => {
    const error = await api.error(
      'mutation { createPlainVehicle(data: { plate: "A", trips: { create: [{}] } }) { plate } }',
    )
    expect(error.extensions.code).toBe('FOREIGN_KEY_VIOLATION')
    expect(error.message).toContain('Trip.carId leads to no Car')
    expect(JSON.stringify(error)).not.toContain('hidden-key')
  })
})

describe.each(dialects)('a key that a convert clears, on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      /// @api.discriminator(kind)
      /// @api.variant(Car)
      model Vehicle {
        id    Int    @id
        kind  String
        trips Trip[]
      }
      model Trip {
        id    Int      @id
        carId Int?
        /// @api.target(Car)
        car   Vehicle? @relation(fields: [carId], references: [id], onDelete: SetNull)
      }`,
    seed: `INSERT INTO "Vehicle" VALUES (1, 'Car'); INSERT INTO "Trip" VALUES (1, 1)`,
  })

  test('cannot be set again by the same field', async () => {
    const convert = (input: string) =>
      `mutation { convertVehicle(by: { id: 1 }, to: { PlainVehicle: ${input} }) { id } }`
    expect(await api.errorCode(convert('{ trips: { connect: [{ id: 1 }] } }'))).toBe('FOREIGN_KEY_VIOLATION')
    expect(await api.sql('SELECT kind FROM "Vehicle"')).toEqual([['Car']])
    await api.data(convert('{}'))
    expect(await api.sql('SELECT "carId" FROM "Trip"')).toEqual([[null]])
  })
})
