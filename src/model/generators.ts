/** The functions of `@default` whose values Prisma Client makes, and of which the database knows nothing. */
const GENERATORS = ['uuid', 'cuid', 'nanoid', 'ulid'] as const

export type Generator = (typeof GENERATORS)[number]

export const isGenerator = (name: string | undefined): name is Generator =>
  GENERATORS.some((generator) => generator === name)
