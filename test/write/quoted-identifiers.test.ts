import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { mutate } from './support.ts'

describe.each(dialects)('tables and columns with quotes and SQL in their names on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Box {
        id Int @id @default(autoincrement())
        label String? @map("a\\"b\`c'; --")
        items Item[]
        @@map("bo\\"x\`")
      }
      model Item {
        id String @id @default(uuid())
        code String @default(cuid())
        boxId Int @map("box\\"\`")
        box Box @relation(fields: [boxId], references: [id], onDelete: Cascade)
      }`,
    ddl: `create table "bo""x\`" (id ${dialect === 'sqlite' ? 'integer' : 'serial'} primary key, "a""b\`c'; --" text);
      create table "Item" (id text primary key, code text not null, "box""\`" integer not null references "bo""x\`")`,
  })

  test('are created, updated and deleted', async () => {
    expect(await mutate(api, 'createBoxes(data: [{}, {}]) { id label }')).toEqual([1, null, 2, null])
    expect(
      await mutate(
        api,
        'createBox(data: { label: "x", items: { create: { code: "c" } } }) { label items { id boxId } }',
      ),
    ).toEqual(['x', expect.stringMatching(/^[0-9a-f-]{36}$/), 3])
    expect(await mutate(api, 'updateBox(by: { id: 3 }, data: { label: "y" }) { label }')).toEqual(['y'])
    expect(await mutate(api, 'deleteBoxes(where: { id: { gt: 1 } }) { count }')).toEqual([2])
  })

  test('get the defaults that Prisma Client would make', async () => {
    expect(await mutate(api, 'createItem(data: { boxId: 1 }) { code }')).toEqual([expect.stringMatching(/^c\w{24}$/)])
  })
})
