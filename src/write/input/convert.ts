import type { Column, Entity } from '../../model/types.ts'
import { canonicalColumn, Snapshot } from '../changes/snapshot.ts'
import type { TrackedRow } from '../changes/tracked-row.ts'
import { publicFieldName, writeError } from '../errors.ts'
import { convert } from '../execute/convert.ts'
import { type Association, associationsFrom } from '../plan/associations.ts'
import { columnsOf, fieldsOn, firstHops, hasColumn, navigationsOf, referenceColumns } from '../plan/columns.ts'
import { isClosedToInput } from '../plan/input-fields.ts'
import { Assignment } from './assignment.ts'
import { checkDirectKeys } from './foreign-keys.ts'
import { type CreateInput, parseRowInput, type RowInput } from './row-input.ts'
import { awaitKeys, forwardKeys } from './update.ts'
import type { InputWalk } from './walk.ts'

/** The row must be locked. What it keeps is updated, and what it gains is created, each under those rules. */
export async function convertRow(
  walk: InputWalk,
  row: TrackedRow,
  { leaf: to, input: given, path }: CreateInput,
): Promise<void> {
  const { work, permissions } = walk
  const from = row.leaf
  if (to === from)
    throw writeError('BAD_USER_INPUT', { type: to, path }, `The row's type is ${to.name} already. Update it instead.`)
  permissions.assertMayDelete(row, path)
  permissions.assertPossible(to, 'create', path)
  const input = parseRowInput(work, to, given, path)
  refuseClosedLists(from, to, input)
  const assignment = new Assignment(work, to, input, path)
  const keys = forwardKeys(walk, input, row)
  await awaitKeys(walk, assignment, keys, () => false)

  const gained = columnsOf(to).filter((column) => !hasColumn(from, column))
  assignment.stamp('update')
  assignment.stamp('create', gained)
  assignment.addInitialValues(gained)
  reinterpretKeys(walk, from, assignment)
  const { values, inputColumns } = assignment
  const written = inputColumns.flatMap((column) => fieldsOn(from, column).map(({ field }) => field))
  permissions.assertMayUpdateFields(row, [...assignment.guardedFields, ...written], path)
  const kept = new Snapshot(to, new Map([...row.state.values].filter(([column]) => hasColumn(to, column))))
  await checkDirectKeys(walk, assignment, kept.with(values), { before: row.state })
  assignment.requireValues([...gained, ...values.keys()])

  row.path = path
  await convert(work, { row, to, values, inputColumns, path })
  permissions.checkLater(row, 'create', assignment.guardedFields, path)
  for (const key of keys) await key.afterwards?.()
  walk.relations.backward(walk, { row: Promise.resolve(row), isNew: false }, input)
}

/** The input type is that of a create, so it has the lists that an update's lacks. */
function refuseClosedLists(from: Entity, to: Entity, { relations }: RowInput): void {
  for (const { navigation, path } of relations) {
    if (!navigation.list || !isClosedToInput(navigation, 'update')) continue
    const references = firstHops(navigation).map(({ reference }) => reference)
    if (
      navigationsOf(from).some(
        (old) => old.list && firstHops(old).some(({ reference }) => references.includes(reference)),
      )
    )
      throw writeError(
        'RULE_VIOLATION',
        { type: to, field: navigation.name, path },
        `${publicFieldName(to, navigation.name)} is immutable, and this would change it.`,
      )
  }
}

/** A kept column that gains a relation: a key of another relation's is unset, and any other value must lead somewhere. */
function reinterpretKeys({ work: { model } }: InputWalk, from: Entity, { leaf: to, values, given }: Assignment): void {
  const [had, has] = [associationsFrom(model, from), associationsFrom(model, to)]
  const columnsIn = (associations: readonly Association[]): Column[] =>
    associations.flatMap(({ reference }) => referenceColumns(reference))
  const kept = columnsIn(had.filter((association) => has.includes(association)))
  const lost = columnsIn(had).filter((column) => !kept.includes(column))
  for (const column of columnsIn(has.filter((association) => !had.includes(association)))) {
    if (values.has(canonicalColumn(to, column)) || !hasColumn(from, column)) continue
    if (lost.includes(column) && column.nullable) values.set(column, null)
    else given.add(column)
  }
}
