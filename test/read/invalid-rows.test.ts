import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { expectError, values } from '../support/queries.ts'

const schema = `
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Cat, value: "cat")
/// @api.variant(Dog, value: "dog")
model Pet {
  id Int @id
  kind String
  /// @api.only(Cat, required: true)
  lives Int?
}
/// @api.abstract
model Shape {
  id Int @id
  circle Circle?
  square Square?
  stamps Stamp[]
}
/// @api.base(Shape)
model Circle {
  id Int @id
  shape Shape @relation(fields: [id], references: [id])
}
/// @api.base(Shape)
model Square {
  id Int @id
  shape Shape @relation(fields: [id], references: [id])
}
model Stamp {
  id Int @id
  /// @api.enum(Ink, values: { RED: "r", BLUE: "b" })
  ink String
  shapeId Int?
  shape Shape? @relation(fields: [shapeId], references: [id])
}
/// @api.abstract
/// @api.discriminator(kind)
model Tool {
  id Int @id
  kind String
  saw Saw?
}
/// @api.base(Tool, value: "saw")
model Saw {
  id Int @id
  tool Tool @relation(fields: [id], references: [id])
  teeth Int
}`

describe.each(dialects)('rows that break the model on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `insert into "Pet" values (1, 'cat', 9), (71, 'newt', null), (72, 'cat', null);
      insert into "Shape" values (1), (73), (74); insert into "Circle" values (1), (74); insert into "Square" values (74);
      insert into "Stamp" values (1, 'r', 1), (75, 'g', 73); insert into "Tool" values (76, 'saw');`,
  })

  it.each([
    ['an unknown discriminator', '{ pets { id } }', /Pet.*71/],
    ['a missing required value', '{ cats { lives } }', /(Pet|Cat).*72/],
    ['a row of an abstract type', '{ shape(by: { id: 73 }) { id } }', /Shape.*73/],
    ['a row of two sibling types', '{ shape(by: { id: 74 }) { __typename } }', /Shape.*74/],
    ['a row of no type behind a relation', '{ stamps { shape { id } } }', /Shape.*73/],
    ['a value outside an enum', '{ stamps { ink } }', /Stamp.*75/],
    ['a value outside an enum in a group', '{ stampsGroups(by: [ink]) { key { ink } } }', /Ink|ink/],
    ["a missing row in the discriminator's table", '{ tools { ... on Saw { teeth } } }', /(Tool|Saw).*76/],
  ])('names the table and key of %s', (_, query, message) => expectError(api, query, 'INVALID_ROW', message))

  it('still serves the rows around them', async () => {
    expect(
      await values(api, '{ pets(first: 1) { id } dogs { id } shape(by: { id: 1 }) { __typename } stamps { id } }'),
    ).toEqual([1, 'Circle', 1, 75])
  })

  it('fails no more than the nearest nullable field', async () => {
    const { data, errors } = await api.run('{ stamps { id shape { id } } }')
    expect(data).toEqual({
      stamps: [
        { id: 1, shape: { id: 1 } },
        { id: 75, shape: null },
      ],
    })
    expect(errors.map((error) => error.path)).toEqual([['stamps', 1, 'shape']])
  })
})
