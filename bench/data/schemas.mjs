// The Prisma schemas that the contestants are given.
import fs from 'node:fs'

const SOURCE = fs.readFileSync(new URL('schema.prisma', import.meta.url), 'utf8')

export const MODEL_COUNTS = [40, 100, 200, 400]

export function storeSchema(provider, { history = false } = {}) {
  const text =
    provider === 'sqlite' ? SOURCE.replace('"postgresql"', '"sqlite"').replace(/ @db\.\w+\(.*?\)/g, '') : SOURCE
  if (!history) return text
  return text
    .replace(/^model (Address|Invoice|InvoiceLine|Play|Task|Reminder) /gm, '/// @api.history\n$&')
    .replace(/^model ChangeLog /m, '/// @api.changeLog\n$&')
}

/**
 * `count` models, each with seven values and relations to two earlier models. They come in clusters of ten, whose
 * first models form a tree. PostGraphile cannot build one chain of 400 foreign keys, and no real schema has one.
 */
export function schemaOfSize(count) {
  const name = (at) => `Table${at}Row`
  const ats = Array.from({ length: count }, (_, at) => at)
  const relations = ats.slice(1).flatMap((from) => [
    { from, to: from % 10 ? from - 1 : 0, field: 'previous' },
    { from, to: 10 * Math.floor(from / (from % 10 ? 10 : 40)), field: 'owner' },
  ])
  const toOne = ({ from, to, field }) => [
    `${field}Id Int? @map("${field}_id")`,
    `${field} ${name(to)}? @relation("${field}${from}", fields: [${field}Id], references: [id])`,
    `@@index([${field}Id])`,
  ]
  const toMany = ({ from, field }) => `${field}Of${from} ${name(from)}[] @relation("${field}${from}")`
  const model = (at) => [
    `model ${name(at)} {`,
    'id Int @id @default(autoincrement())',
    'name String',
    'code String? @unique',
    'amount Decimal?',
    'quantity Int @default(0)',
    'active Boolean @default(true)',
    'created DateTime @default(now())',
    ...relations.filter(({ to }) => to === at).map(toMany),
    ...relations.filter(({ from }) => from === at).flatMap(toOne),
    `@@map("table${at}_rows")`,
    '}',
  ]
  return ['datasource db {', 'provider = "postgresql"', '}', ...ats.flatMap(model), ''].join('\n')
}
