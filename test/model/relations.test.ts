import { describe, expect, it } from 'vitest'
import { compile, entity, names, refuses, relation, routes, shown } from './support.ts'

const recipe = (onList: string, onPart = '', onJoin = '') => `
  model Recipe { id Int @id; /// ${onList}; uses Use[] }
  /// ${onJoin}
  model Use { id Int @id; at Int; since DateTime; until DateTime?; note String; rId Int; pId Int; recipe Recipe @relation(fields: [rId], references: [id]); /// ${onPart}; part Part @relation(fields: [pId], references: [id]) }
  model Part { id Int @id; uses Use[] }`

describe('lists', () => {
  it('skip a join row in its order, even where the list and the join model are hidden', () => {
    const model = compile(recipe('@api.through(part, as: parts) @api.ordered(at) @api.hidden', '', '@api.hidden'))
    expect(shown(model, 'Recipe')).toBe('id parts')
    expect(routes(model, 'Recipe.parts')).toEqual(['<rId Use >pId Part'])
    expect(relation(model, 'Recipe.parts')).toMatchObject({
      joinType: { name: 'Use' },
      routes: [{ position: { name: 'at' } }],
    })
  })

  it('give the current row of a temporal list', () => {
    const model = compile(recipe('@api.temporal(from: since, to: until, as: current) @api.owned'))
    expect(shown(model, 'Recipe')).toBe('id uses current?')
    expect(relation(model, 'Recipe.current').routes[0]?.period).toMatchObject({
      from: { name: 'since' },
      to: { name: 'until' },
    })
    expect(relation(model, 'Recipe.uses').owned).toBe(true)
  })

  it('show plain values of a hidden model', () => {
    const model = compile(recipe('@api.values(note)', '', '@api.hidden'))
    expect(relation(model, 'Recipe.uses')).toMatchObject({ hidden: false, values: { name: 'note' } })
  })

  refuses([
    ['an unknown far side', recipe('@api.through(prat, as: parts)'), 'through', /Did you mean part/],
    ['a name that is taken', recipe('@api.through(part, as: uses)'), 'through', /two fields named uses/],
    ['a position that is no Int', recipe('@api.ordered(note)'), 'ordered', /is String/],
    ['the foreign key as position', recipe('@api.ordered(rId)'), 'ordered', /foreign key/],
    ['a period that is no date', recipe('@api.temporal(from: at, as: now)'), 'temporal', /DateTime/],
    ['a period with no start', recipe('@api.temporal(from: until, as: now)'), 'temporal', /optional/],
    ['values of a relation', recipe('@api.values(part)'), 'values', /no stored field/],
    ['a tree over two models', recipe('', '@api.tree'), 'tree', /self relation/],
    [
      'an order with nowhere to keep it',
      'model A { id Int @id; /// @api.ordered(id); bs B[] }\nmodel B { id Int @id; as A[] }',
      'ordered',
      /join model/,
    ],
  ])
})

describe('a tree', () => {
  it('adds ancestors and descendants', () => {
    const model = compile(
      'model Topic { id Int @id; up Int?; /// @api.tree; parent Topic? @relation("t", fields: [up], references: [id]); children Topic[] @relation("t") }',
    )
    expect([routes(model, 'Topic.ancestors'), routes(model, 'Topic.descendants')]).toEqual([
      ['>up Topic'],
      ['<up Topic'],
    ])
    expect(relation(model, 'Topic.ancestors').routes[0]?.repeats).toBe(true)
    expect(relation(model, 'Topic.parent').tree).toBe(true)
  })
})

describe('links', () => {
  const comment = (link: string, onPhoto = '') => `
    /// @api.link(subject, ${link})
    model Comment { id Int @id; sId Int; sType String; code String; uId Int; user User @relation(fields: [uId], references: [id]) }
    model User { id Int @id; /// @api.through(subject, as: subjects); comments Comment[] }
    /// @api.implements(Item)
    model Post { id Int @id; slug String @unique; title String }
    /// @api.implements(Item) ${onPhoto}
    model Photo { id Int @id }`
  const BOTH = 'to: [Post, Photo], fields: [sId], type: sType'

  it('lead to a union, with a reference and an inverse for each table', () => {
    const model = compile(comment(`${BOTH}, values: { Post: "p" }, inverse: comments, onDelete: Cascade`))
    expect(relation(model, 'Comment.subject')).toMatchObject({
      nullable: true,
      target: { kind: 'union', name: 'CommentSubject' },
    })
    expect(routes(model, 'Comment.subject')).toEqual(['>sId=Photo Photo', '>sId=p Post'])
    expect(routes(model, 'Post.comments')).toEqual(['<sId=p Comment'])
    expect(routes(model, 'User.subjects')).toEqual(['<uId Comment >sId=Photo Photo', '<uId Comment >sId=p Post'])
    expect(model.references.filter((reference) => !reference.enforced).map(({ onDelete }) => onDelete)).toEqual([
      'Cascade',
      'Cascade',
    ])
    expect(shown(model, 'Item')).toBe('id comments')
    expect(shown(model, 'Comment')).toContain('sId sType')
  })

  it('lead to an interface, or to a model by another unique key', () => {
    expect(relation(compile(comment('to: Item, fields: [sId], type: sType')), 'Comment.subject').target.name).toBe(
      'Item',
    )
    const [route] = relation(compile(comment('to: Post, fields: [code], references: [slug]')), 'Comment.subject').routes
    expect(route?.hops[0].reference).toMatchObject({
      references: [{ name: 'slug' }],
      onDelete: 'Restrict',
      tag: undefined,
    })
  })

  it('never lead to a hidden model', () => {
    const model = compile(comment(BOTH, '@api.hidden'))
    expect(routes(model, 'Comment.subject')).toEqual(['>sId=Post Post'])
    expect(names(entity(model, 'CommentSubject').members)).toEqual(['Post'])
  })

  it('let two variants point one column at different tables', () => {
    const model = compile(`/// @api.discriminator(k) @api.variant(Sale) @api.variant(Buy)
      /// @api.link(party, to: Client, fields: [ref], only: Sale, inverse: deals)
      /// @api.link(party, to: Vendor, fields: [ref], only: Buy, inverse: deals)
      model Deal { id Int @id; k String; ref Int }
      model Client { id Int @id }
      model Vendor { id Int @id }`)
    expect(['Sale.party', 'Buy.party', 'Client.deals', 'Vendor.deals'].flatMap((path) => routes(model, path))).toEqual([
      '>ref Client',
      '>ref Vendor',
      '<ref Sale',
      '<ref Buy',
    ])
  })

  refuses([
    ['several tables with no type field', comment('to: Item, fields: [sId]'), 'link', /several tables/],
    ['an unknown target', comment('to: Psot, fields: [sId]'), 'link', /Did you mean Post/],
    [
      'a key of another type',
      comment('to: Post, fields: [sId], references: [slug]'),
      'link',
      /sId is Int, but Post.slug is String/,
    ],
    ['a key of another length', comment('to: Post, fields: [sId, uId]'), 'link', /has 2/],
    ['a key that is not unique', comment('to: Post, fields: [code], references: [title]'), 'link', /not a unique key/],
    ['a value for a stranger', comment(`${BOTH}, values: { User: "u" }`), 'link', /not one of its targets/],
    ['one value for two targets', comment(`${BOTH}, values: { Post: "Photo" }`), 'link', /names two/],
    ['SetNull on a required field', comment(`${BOTH}, onDelete: SetNull`), 'link', /cannot clear sId/],
    ['an inverse that is taken', comment(`${BOTH}, inverse: title`), 'link', /two fields named title/],
  ])
})

describe('merge and oneOf', () => {
  const shop = (onSeller: string, onPicture = '') => `
    /// ${onSeller}
    model Seller { id Int @id; toys Toy[]; coats Coat[]; /// @api.through(toy, as: pictured); pictures Picture[] }
    /// @api.implements(Product)
    model Toy { id Int @id; sId Int; seller Seller @relation(fields: [sId], references: [id]); pictures Picture[] }
    /// @api.implements(Product)
    model Coat { id Int @id; sId Int; seller Seller @relation(fields: [sId], references: [id]) }
    /// ${onPicture}
    model Picture { id Int @id; tId Int?; sId Int?; toy Toy? @relation(fields: [tId], references: [id]); seller Seller? @relation(fields: [sId], references: [id]) }`

  it('gather the routes of their parts', () => {
    const model = compile(
      shop('@api.merge(all, of: [pictured, coats], type: Product)', '@api.oneOf(owner, of: [toy, seller])'),
    )
    expect(routes(model, 'Seller.all')).toEqual(['<sId Picture >tId Toy', '<sId Coat'])
    expect(routes(model, 'Picture.owner')).toEqual(['>tId Toy', '>sId Seller'])
    expect(relation(model, 'Picture.owner')).toMatchObject({
      required: true,
      nullable: false,
      target: { name: 'PictureOwner' },
    })
    expect(shown(model, 'Product')).toBe('id sId seller')
  })

  it('make an optional choice nullable', () => {
    const model = compile(shop('', '@api.oneOf(owner, of: [toy, seller], optional: true)'))
    expect(relation(model, 'Picture.owner')).toMatchObject({ required: false, nullable: true })
  })

  refuses([
    [
      'a part of another type',
      shop('@api.merge(all, of: [toys, pictures], type: Product)'),
      'merge',
      /not a visible Product/,
    ],
    ['an unknown part', shop('@api.merge(all, of: [toys, coast], type: Product)'), 'merge', /Did you mean coats/],
    [
      'a part that a tree adds',
      `/// @api.merge(kin, of: [ancestors, descendants], type: Part)
       model Part { id Int @id; upId Int?; /// @api.tree; up Part? @relation("t", fields: [upId], references: [id]); down Part[] @relation("t") }`,
      'merge',
      /Part.ancestors is added by @api.tree/,
    ],
    [
      'a part that a period adds',
      `/// @api.merge(all, of: [current], type: Use)${recipe('@api.temporal(from: since, as: current)')}`,
      'merge',
      /Recipe.current is added by @api.temporal/,
    ],
    [
      'a rollup of a field that only one member embeds',
      `/// @api.merge(all, of: [toys, coats], type: Product)
       model Seller { id Int @id; /// @api.rollup(all, sum: priceNet); worth Int; toys Toy[]; coats Coat[] }
       /// @api.implements(Product) @api.embed(price)
       model Toy { id Int @id; priceNet Int; sId Int; seller Seller @relation(fields: [sId], references: [id]) }
       /// @api.implements(Product)
       model Coat { id Int @id; priceNet Int; sId Int; seller Seller @relation(fields: [sId], references: [id]) }`,
      'rollup',
      /shows under another name/,
    ],
    ['a choice of lists', shop('@api.oneOf(one, of: [toys, coats])'), 'oneOf', /is a list/],
    ['a choice of one', shop('', '@api.oneOf(owner, of: [toy])'), 'oneOf', /two relations/],
  ])
})
