// A schema with each inheritance strategy and a compound key, with or without access rules.
import type { Api } from '../support/index.ts'

export function zoo({ rules = false } = {}) {
  const open = rules ? '/// @api.allow(all)\n' : ''
  const owned = rules
    ? '/// @api.allow(all, role: admin)\n/// @api.allow(read, where: { keeperId: { equals: $sub } })\n'
    : ''
  return `
    /// @api.abstract
    ${open}model Party {
      id      Int      @id @default(autoincrement())
      name    String
      email   String   @unique
      animals Animal[]
      person  Person?
      firm    Firm?
    }

    /// @api.base(Party)
    model Person {
      partyId Int    @id
      party   Party  @relation(fields: [partyId], references: [id], onDelete: Cascade)
      age     Int
      vet     Vet?
    }

    /// @api.base(Person)
    model Vet {
      personId Int    @id
      person   Person @relation(fields: [personId], references: [partyId], onDelete: Cascade)
      licence  String @unique
    }

    /// @api.base(Party)
    model Firm {
      id    Int    @id
      party Party  @relation(fields: [id], references: [id], onDelete: Cascade)
      /// @api.name(tradeName)
      name  String
    }

    /// @api.abstract
    /// @api.discriminator(kind)
    /// @api.variant(Cat)
    /// @api.variant(Dog)
    ${owned}model Animal {
      id       Int       @id @default(autoincrement())
      kind     String
      name     String
      /// @api.only(Cat)
      lives    Int?
      ${rules ? '/// @api.allow(all, role: admin)' : ''}
      price    Decimal?
      /// @api.hidden
      chip     String?
      keeperId Int
      keeper   Party     @relation(fields: [keeperId], references: [id])
      meals    Meal[]
      /// @api.rollup(meals, sum: grams)
      eaten    Int       @default(0)
      /// @api.softDelete
      goneAt   DateTime?
    }

    ${open}model Meal {
      animalId Int
      animal   Animal @relation(fields: [animalId], references: [id], onDelete: Cascade)
      day      BigInt
      /// @api.validate(min: 1)
      grams    Int

      @@id([animalId, day])
    }

    /// @api.implements(Home)
    ${open}model Cage {
      id   Int @id
      size Int
    }

    /// @api.implements(Home)
    ${open}model Pond {
      id   Int @id
      size Int
    }`
}

/** Beyond 2^53, so that rounding shows. */
export const FAR_DAY = '9007199254740993'

export const ZOO_ROWS = `
  INSERT INTO "Party" (id, name, email) VALUES (1, 'Ann', 'ann@example.com'), (2, 'Bo', 'bo@example.com'), (3, 'Acme Ltd', 'acme@example.com');
  INSERT INTO "Person" ("partyId", age) VALUES (1, 30), (2, 40);
  INSERT INTO "Vet" ("personId", licence) VALUES (2, 'V-2');
  INSERT INTO "Firm" (id, name) VALUES (3, 'Acme');
  INSERT INTO "Animal" (id, kind, name, lives, price, chip, "keeperId", eaten, "goneAt") VALUES
    (1, 'Cat', 'Tom', 9, 1.5, 'c-1', 1, 30, NULL), (2, 'Dog', 'Rex', NULL, 2.5, NULL, 1, 0, NULL),
    (3, 'Cat', 'Kit', 7, 3.5, NULL, 2, 5, NULL), (4, 'Dog', 'Old', NULL, 4.5, NULL, 1, 0, '2020-01-01T00:00:00.000Z');
  INSERT INTO "Meal" ("animalId", day, grams) VALUES (1, 1, 10), (1, ${FAR_DAY}, 20), (3, 1, 5);
  INSERT INTO "Cage" (id, size) VALUES (1, 4);
  INSERT INTO "Pond" (id, size) VALUES (1, 50);`

export const ADMIN = { claims: { role: 'admin' } }
export const ANN = { claims: { sub: '1' } }

/** Adds firms from id 100 on, each with a cat that has had a meal. */
export function addFirms(api: Api, count: number) {
  const rows = (row: (id: number) => string) => Array.from({ length: count }, (_, index) => `(${row(100 + index)})`)
  return api.exec(`
    INSERT INTO "Party" (id, name, email) VALUES ${rows((id) => `${id}, 'P${id}', '${id}@example.com'`)};
    INSERT INTO "Firm" (id, name) VALUES ${rows((id) => `${id}, 'F${id}'`)};
    INSERT INTO "Animal" (id, kind, name, "keeperId", eaten) VALUES ${rows((id) => `${id}, 'Cat', 'C${id}', ${id}, 1`)};
    INSERT INTO "Meal" ("animalId", day, grams) VALUES ${rows((id) => `${id}, 1, 1`)};`)
}
