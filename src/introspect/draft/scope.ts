// Which of the database's tables the schema will describe.
import { type Catalog, type DbTable, objectLabel } from '../../db/catalog.ts'
import type { ExistingSchema } from '../text/existing.ts'

/** The given schemas, and those that their foreign keys and enums lead to. */
export function reachableSchemas(catalog: Catalog, start: Iterable<string | undefined>): string[] {
  const schemas = new Set(start)
  for (const schema of schemas) {
    for (const table of catalog.tables.filter((candidate) => candidate.schema === schema)) {
      for (const key of table.foreignKeys) schemas.add(key.target.schema)
      for (const column of table.columns) schemas.add(column.enum?.schema)
    }
  }
  return [...schemas].filter((schema) => schema !== undefined).sort()
}

function whyLeftOut(table: DbTable): string | undefined {
  if (table.fromExtension) return 'it belongs to an extension'
  // Prisma's migrations see a partition that has partitions of its own, and would drop it if it were not declared.
  if (table.kind === 'partition' && !table.partitioned) return 'it is a partition, whose rows its parent table serves'
  if (table.columns.length === 0 && table.kind !== 'table') return table.unreadable ?? 'it has no columns'
  return table.kind === 'view' ? table.unreadable : undefined
}

export function chooseTables(tables: readonly DbTable[], existing: ExistingSchema, notes: string[]): DbTable[] {
  const prismaOwnTables = new Set<string | undefined>(['_prisma_migrations'])
  for (const block of existing.models.values())
    for (const member of block.members) prismaOwnTables.add(existing.implicitTable(block, member))

  const leftOut = new Map<string, string[]>()
  const chosen = tables.filter((table) => {
    if (prismaOwnTables.has(table.name)) return false
    const reason = existing.blockFor(table) && table.columns.length > 0 ? undefined : whyLeftOut(table)
    if (reason) leftOut.set(reason, [...(leftOut.get(reason) ?? []), objectLabel(table)])
    return !reason
  })
  for (const [reason, names] of leftOut) {
    const others = names.length > 1 ? ` The same goes for ${names.slice(1, 6).join(', ')}` : ''
    const more = names.length > 6 ? ` and ${names.length - 6} more` : ''
    notes.push(`Left out ${names[0]}: ${reason}.${others && `${others}${more}.`}`)
  }
  return chosen
}
