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
