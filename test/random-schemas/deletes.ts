// What an operation of one delete does to the rows around the deleted ones.
import assert from 'node:assert/strict'
import type { Blueprint, Step } from './blueprint.ts'
import { targetOf } from './relations.ts'
import { describeRow } from './stored.ts'

export function checkDelete({ relations }: Blueprint, { before, after, kinds }: Step) {
  if (kinds.length > 1 || !kinds[0].startsWith('delete')) return
  for (const row of after.rows) assert(before.find(row), `a delete made ${describeRow(row)}`)
  for (const relation of relations)
    for (const old of before.of(relation.from)) {
      const [row, target] = [after.find(old), targetOf(relation, old, before)]
      if (!row || !target) continue
      const label = `${describeRow(row)}: ${relation.forward.name}`
      if (after.find(target)) assert(targetOf(relation, row, after) === after.find(target), `${label} was changed`)
      // An owned row goes with its owner whatever the action, and one with `softDelete` is then only marked.
      else assert(relation.onDelete === 'SetNull' || relation.owned === 'dependent', `${label} outlived its target`)
    }
}
