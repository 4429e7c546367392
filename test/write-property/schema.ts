// A library whose items are one hierarchy, stored each way:  Item > Book,  Item > Media > Film, Album.

export type Strategy = 'one table' | 'table per type' | 'mixed tables' | 'table per concrete type'

export interface Layout {
  strategy: Strategy
  /** Whether items are soft-deleted. */
  softItems: boolean
}

export const isConcrete = (layout: Layout) => layout.strategy === 'table per concrete type'

const itemFields = ({ softItems }: Layout) => `
  id      Int    @id @default(autoincrement())
  code    String @unique
  /// @api.validate(min: -50)
  price   Int
  /// @api.version
  version Int    @default(0)
  ${softItems ? '/// @api.softDelete\n  gone Boolean @default(false)' : ''}
  shelfId Int?
  shelf   Shelf? @relation("stock", fields: [shelfId], references: [id], onDelete: SetNull)`

const bookFields = (only = '') => `
  ${only}
  /// @api.owned
  /// @api.ordered(position)
  chapters Chapter[]
  ${only}
  fans     Shelf[] @relation("favourite")`

// The database does not cascade from a base table to its subtypes: that is left to the gateway.
const subtype = (name: string, base: string, fields: string) => `/// @api.base(${base})
model ${name} {
  id   Int @id
  base ${base} @relation(fields: [id], references: [id], onDelete: NoAction)
  ${fields}
}`

const HIERARCHIES: Record<Strategy, (item: string) => string> = {
  'one table': (item) => `
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Book)
/// @api.variant(Media, abstract: true)
/// @api.variant(Film, base: Media)
/// @api.variant(Album, base: Media)
model Item {${item}
  kind    String
  /// @api.only(Book, required: true)
  pages   Int?
  /// @api.only(Media, required: true)
  minutes Int?
  /// @api.only(Film, required: true)
  rating  Int?
  /// @api.only(Album, required: true)
  tracks  Int?
  /// @api.only(Film)
  loans   Loan[]
  ${bookFields('/// @api.only(Book)')}
}`,
  'table per type': (item) => `
/// @api.abstract
model Item {${item}
  book  Book?
  media Media?
}
${subtype('Book', 'Item', `pages Int${bookFields()}`)}
/// @api.abstract
${subtype('Media', 'Item', 'minutes Int\n film Film?\n album Album?')}
${subtype('Film', 'Media', 'rating Int\n loans Loan[]')}
${subtype('Album', 'Media', 'tracks Int')}`,
  'mixed tables': (item) => `
/// @api.abstract
/// @api.discriminator(kind)
/// @api.variant(Media, abstract: true)
/// @api.variant(Album, base: Media)
model Item {${item}
  kind    String
  /// @api.only(Media, required: true)
  minutes Int?
  /// @api.only(Album, required: true)
  tracks  Int?
  book    Book?
  film    Film?
}
${subtype('Book', 'Item', `pages Int${bookFields()}`)}
${subtype('Film', 'Item', 'rating Int\n loans Loan[]').replace('base(Item)', 'base(Media)')}`,
  'table per concrete type': (item) => `
/// @api.implements(Item)
model Book {${item}
  pages Int${bookFields()}
}
/// @api.implements(Media, base: Item)
model Film {${item}
  minutes Int
  rating  Int
  loans   Loan[]
}
/// @api.implements(Media, base: Item)
model Album {${item}
  minutes Int
  tracks  Int
}`,
}

export function schemaOf(layout: Layout) {
  const concrete = isConcrete(layout)
  const stock = (name: string, type: string) => `${name} ${type}[] @relation("stock")`
  const table = (type: string) => (layout.strategy === 'one table' ? 'Item' : type)
  return `${HIERARCHIES[layout.strategy](itemFields(layout))}

${concrete ? '/// @api.merge(items, of: [books, films, albums], type: Item)' : ''}
/// @api.check({ size: { lte: 100 } })
model Shelf {
  id          Int    @id @default(autoincrement())
  code        String @unique
  size        Int
  /// @api.version
  version     Int    @default(0)
  /// @api.rollup(items, sum: price)
  worth       Int    @default(0)
  /// @api.rollup(items, max: price)
  dearest     Int?
  /// @api.rollup(steps, count: true, where: { amount: { gte: 5 } })
  bigSteps    Int    @default(0)
  /// @api.rollup(notes, any: true)
  noted       Boolean @default(false)
  /// @api.rollup(tags, min: weight)
  lightest    Int?
  /// @api.rollup(children, sum: worth)
  worthBelow  Int    @default(0)
  ${concrete ? [stock('books', 'Book'), stock('films', 'Film'), stock('albums', 'Album')].join('\n') : stock('items', 'Item')}
  /// @api.ordered(position)
  /// @api.count(max: 5)
  steps       Step[]
  /// @api.through(tag, as: tags)
  /// @api.ordered(position)
  taggings    Tagging[]
  signId      Int?   @unique
  /// @api.owned
  sign        Sign?  @relation(fields: [signId], references: [id])
  favouriteId Int?
  favourite   ${table('Book')}? @relation("favourite", fields: [favouriteId], references: [id], onDelete: SetNull)
  parentId    Int?
  /// @api.tree
  parent      Shelf?  @relation("nest", fields: [parentId], references: [id], onDelete: SetNull)
  children    Shelf[] @relation("nest")
}

model Step {
  id       Int       @id @default(autoincrement())
  code     String    @unique
  amount   Int
  position Int
  /// @api.softDelete
  gone     DateTime?
  shelfId  Int
  shelf    Shelf     @relation(fields: [shelfId], references: [id], onDelete: Cascade)

  @@unique([shelfId, position])
}

model Chapter {
  id       Int    @id @default(autoincrement())
  code     String @unique
  words    Int
  position Int
  /// @api.version
  version  Int    @default(0)
  bookId   Int
  book     ${table('Book')} @relation(fields: [bookId], references: [id])

  @@unique([bookId, position])
}

model Loan {
  id     Int    @id @default(autoincrement())
  code   String @unique
  days   Int
  filmId Int
  film   ${table('Film')} @relation(fields: [filmId], references: [id], onDelete: Restrict)
}

/// @api.link(subject, to: [Shelf, ${concrete ? 'Book, Film, Album' : 'Item'}], fields: [subjectId], type: subjectType,
///   inverse: notes, onDelete: Cascade)
model Note {
  id          Int    @id @default(autoincrement())
  code        String @unique
  stars       Int
  subjectId   Int?
  subjectType String?
}

model Sign {
  id    Int    @id @default(autoincrement())
  code  String @unique
  width Int
  shelf Shelf?
}

model Tag {
  id       Int    @id @default(autoincrement())
  code     String @unique
  weight   Int
  taggings Tagging[]
}

model Tagging {
  shelfId  Int
  tagId    Int
  position Int
  shelf    Shelf @relation(fields: [shelfId], references: [id], onDelete: Cascade)
  tag      Tag   @relation(fields: [tagId], references: [id], onDelete: Cascade)

  @@id([shelfId, tagId])
  @@unique([shelfId, position])
}`
}
