// What Prisma does for each of its datasource providers, whether or not Heirloom serves that database.

interface PrismaProvider {
  /** Prisma cuts the names that it generates to this length. */
  readonly maxNameLength: number
  /** Assumed for a schema that has no datasource, when no database URL is given either. */
  readonly isDefault?: true
}

const PRISMA_PROVIDERS: Readonly<Record<string, PrismaProvider>> = {
  postgresql: { maxNameLength: 63, isDefault: true },
  cockroachdb: { maxNameLength: 63 },
  mysql: { maxNameLength: 64 },
  sqlserver: { maxNameLength: 128 },
  mongodb: { maxNameLength: 127 },
  sqlite: { maxNameLength: 10_000 },
}

export const ASSUMED_PROVIDER = Object.keys(PRISMA_PROVIDERS).find((name) => PRISMA_PROVIDERS[name]?.isDefault)

export const maxNameLength = (provider: string): number =>
  PRISMA_PROVIDERS[provider]?.maxNameLength ?? Number.POSITIVE_INFINITY

/** The table that Prisma creates for an implicit many-to-many relation. */
export const implicitTableName = (provider: string, relationName: string): string =>
  `_${relationName}`.slice(0, maxNameLength(provider))
