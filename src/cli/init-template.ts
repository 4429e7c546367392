import { DEFAULT_PROVIDER } from '../db/backends.ts'

export const SCHEMA = `// An ordinary Prisma schema. What Prisma cannot say goes in the /// comments.

datasource db {
  provider = "${DEFAULT_PROVIDER}"
}

/// A customer: either a person or a firm.
/// @api.abstract
model Party {
  id     Int     @id @default(autoincrement())
  name   String
  orders Order[]
  person Person?
  firm   Firm?
}

/// @api.base(Party)
model Person {
  id    Int       @id
  party Party     @relation(fields: [id], references: [id], onDelete: Cascade)
  born  DateTime?
}

/// @api.base(Party)
model Firm {
  id        Int    @id
  party     Party  @relation(fields: [id], references: [id], onDelete: Cascade)
  vatNumber String @unique
}

model Order {
  id       Int      @id @default(autoincrement())
  placedAt DateTime @default(now())
  total    Decimal
  partyId  Int
  party    Party    @relation(fields: [partyId], references: [id])

  @@index([partyId])
}
`

export const GITIGNORE = `node_modules/
.env
prisma/dev.db*
`

export const FIRST_OPERATIONS = `mutation Add {
  createPerson(data: { name: "Ada", born: "1815-12-10", orders: { create: [{ total: "12.50" }] } }) { id }
  createFirm(data: { name: "Acme", vatNumber: "GB123" }) { id }
}

query List {
  parties { name orders { total } ... on Person { born } ... on Firm { vatNumber } }
}
`
