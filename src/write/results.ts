// A mutation field's result: its selection, read from the database as it stands after the field.

import { groupBy } from '../model/collections.ts'
import type { ApiType } from '../model/types.ts'
import type { MutationResult } from '../read/mutation-result.ts'
import { keyFields } from '../read/output/prisma-properties.ts'
import { waitForAll } from '../read/plan/run.ts'
import type { TrackedRow } from './changes/tracked-row.ts'
import { publicTypeName, writeError } from './errors.ts'
import type { WriteOperation } from './execute/operation.ts'
import { isA } from './plan/columns.ts'

/** Under access rules, null for a row that the caller may write and not read. */
export async function readResults(
  { context, model }: WriteOperation,
  { type, result }: { readonly type: ApiType; readonly result: MutationResult },
  rows: readonly TrackedRow[],
): Promise<unknown[]> {
  const lost = rows.find((row) => row.deleted || !row.state.isLive)?.leaf
  if (lost)
    throw writeError(
      'BAD_USER_INPUT',
      { type: lost },
      `The nested writes would delete the ${publicTypeName(lost)} that is being saved. Delete it, or what it belongs to, in a field of its own.`,
    )
  context.now = Date.now()
  const results = new Map<TrackedRow, unknown>()
  const byMember = groupBy(rows, ({ leaf }) => type.members.find((member) => isA(leaf, member)))
  await waitForAll(
    [...byMember].map(async ([entity, ofMember]) => {
      if (!entity) return
      const fields = keyFields(entity)
      const keys = ofMember.map(({ state }) => fields.map((field) => state.fieldValue(field)))
      const loaded = await result.load(entity, fields, keys)
      for (const [index, row] of ofMember.entries()) results.set(row, loaded[index])
    }),
  )
  return rows.map((row) => {
    const value = results.get(row) ?? null
    if (value !== null || model.hasAccessRules) return value
    throw writeError(
      'FORBIDDEN',
      { type: row.leaf, path: row.path },
      `The database does not let this ${publicTypeName(row.leaf)} be read after the change, so nothing was stored.`,
    )
  })
}
