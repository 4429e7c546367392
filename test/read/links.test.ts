import { describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { paginateBothWays, statements, values } from '../support/queries.ts'

const schema = `
/// @api.implements(Growth)
model Tree {
  id Int @id
  name String @unique
  pictures Picture[]
}
/// @api.implements(Growth)
model Branch {
  id Int @id
  name String
  pictures Picture[]
}
model Leaf {
  id Int @id
  colour String
}
/// @api.link(subject, to: [Tree, Branch, Leaf], fields: [subjectId], type: subjectType, values: { Tree: "t" }, inverse: comments)
/// @api.link(author, to: Gardener, fields: [authorId], inverse: written)
/// @api.link(favourite, to: Tree, fields: [treeName], references: [name])
model Comment {
  id Int @id
  subjectType String?
  subjectId Int?
  authorId Int
  treeName String?
}
model Gardener {
  id Int @id
  name String
  /// @api.through(growth, as: round)
  /// @api.ordered(position)
  visits Visit[]
}
/// @api.link(growth, to: Growth, fields: [growthId], type: growthType, values: { Tree: 1, Branch: 2 })
model Visit {
  id Int @id
  position Int
  growthType Int
  growthId Int
  gardenerId Int
  gardener Gardener @relation(fields: [gardenerId], references: [id])
}
/// @api.oneOf(owner, of: [tree, branch])
model Picture {
  id Int @id
  pixels Bytes?
  treeId Int?
  tree Tree? @relation(fields: [treeId], references: [id])
  branchId Int?
  branch Branch? @relation(fields: [branchId], references: [id])
}`

describe.each(dialects)('relations with no foreign key on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema,
    seed: `insert into "Tree" values (1, 'oak'), (2, 'elm'); insert into "Branch" values (1, 'low'); insert into "Leaf" values (1, 'red');
      insert into "Gardener" values (1, 'Ada'), (2, 'Bo');
      insert into "Comment" values (1, 't', 1, 1, 'elm'), (2, 'Branch', 1, 9, null), (3, 'Leaf', 1, 2, 'yew'), (4, 't', 9, 1, null),
        (5, 'Root', 1, 1, null), (6, null, null, 1, null), (7, 't', 1, 2, null);
      insert into "Visit" values (1, 2, 1, 1, 1), (2, 1, 2, 1, 1), (3, 0, 1, 2, 1), (4, 3, 2, 9, 1);
      insert into "Picture" values (1, null, 1, null), (2, null, null, 1);`,
  })
  const comments = (where) => values(api, `{ comments(where: ${where}) { id } }`)

  it('finds the right parent among tables whose ids collide', async () => {
    expect(
      await values(
        api,
        '{ comments(first: 3) { subject { __typename ... on Growth { name } ... on Leaf { colour } } } }',
      ),
    ).toEqual(['Tree', 'oak', 'Branch', 'low', 'Leaf', 'red'])
  })

  it('gives each parent its own inverse', async () => {
    expect(await api.data('{ growths { comments { id } } leaves { commentsAggregate { count } } }')).toEqual({
      growths: [{ comments: [{ id: 2 }] }, { comments: [{ id: 1 }, { id: 7 }] }, { comments: [] }],
      leaves: [{ commentsAggregate: { count: 1 } }],
    })
    expect(await values(api, '{ trees(where: { comments: { none: {} } }) { name } }')).toEqual(['elm'])
  })

  it('reads null for a missing row, an unknown type and no value, and drops no row', async () => {
    expect(await values(api, '{ comments(skip: 3, first: 3) { id subject { __typename } } }')).toEqual([
      4,
      null,
      5,
      null,
      6,
      null,
    ])
    expect(await values(api, '{ comments(first: 2) { author { name } } }')).toEqual(['Ada', null])
  })

  it('treats a dangling link as null in filters and order', async () => {
    expect(await comments('{ subject: null }')).toEqual([4, 5, 6])
    expect(await comments('{ author: { _exists: false } }')).toEqual([2])
    expect(await comments('{ subject: { _as: { Tree: {}, Leaf: { colour: { equals: "red" } } } } }')).toEqual([1, 3, 7])
    expect(await values(api, '{ comments(orderBy: { author: { name: DESC } }, first: 3) { id } }')).toEqual([2, 3, 7])
  })

  it('sorts by a field of one member of a union', async () => {
    const args = 'orderBy: { subject: { _as: { Branch: { name: ASC } } } }'
    expect(await paginateBothWays(api, { field: 'commentsConnection', args, select: 'id' })).toEqual([
      2, 1, 3, 4, 5, 6, 7,
    ])
  })

  it('links by another unique key', async () => {
    expect(await values(api, '{ comments(first: 3) { favourite { id } } }')).toEqual([2, null, null])
  })

  it('keeps an ordered list through a link to an interface', async () => {
    const within = (inner) => `gardener(by: { id: 1 }) { ${inner} }`
    expect(await paginateBothWays(api, { field: 'roundConnection', select: 'name', within })).toEqual([
      'elm',
      'low',
      'oak',
    ])
    expect(await values(api, '{ gardeners { roundAggregate { count min { name } } } }')).toEqual([3, 'elm', 0, null])
  })

  it('shows one of several keys as a union', async () => {
    expect(await values(api, '{ pictures { owner { __typename ... on Growth { name } } } }')).toEqual([
      'Tree',
      'oak',
      'Branch',
      'low',
    ])
    expect(await values(api, '{ pictures(where: { owner: { _type: [Branch] } }) { id } }')).toEqual([2])
    expect(String(api.gateway.schema.getType('Picture').getFields().owner.type)).toMatch(/!$/)
  })

  it('reads a large column only when it is selected', async () => {
    const reads = async (field) =>
      (await statements(api, `{ trees { pictures { ${field} } } }`)).some(({ sql }) => sql.includes('pixels'))
    expect([await reads('id'), await reads('pixels')]).toEqual([false, true])
  })
})
