// `changeLog` and `history`.

import { AnnotationError } from '../annotations/error.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { withDescendants } from '../lineage.ts'
import type { Column, Entity } from '../types.ts'
import { describeType } from '../value-types.ts'

const LOG_COLUMNS: Readonly<Record<string, string>> = {
  id: 'BigInt',
  type: 'String',
  key: 'String',
  action: 'String',
  at: 'DateTime',
  actor: 'String?',
  before: 'Json?',
  after: 'Json?',
}

export function readHistory(draft: ModelDraft): void {
  draft.onModels('changeLog', (model) => {
    if (draft.changeLog) throw new AnnotationError(`${draft.changeLog.name} is already the change log.`, 'Keep one.')
    draft.changeLog = model
    checkLog(model)
  })
  draft.onModels('history', (model) => {
    if (!draft.changeLog)
      throw new AnnotationError(
        'no model is marked @api.changeLog.',
        `Add one with that annotation and the fields ${declarations(Object.keys(LOG_COLUMNS))}; id is its @id.`,
      )
    if (model === draft.changeLog) throw new AnnotationError('the change log cannot record itself.', 'Remove it.')
    if (model.table.kind === 'view')
      throw new AnnotationError(`${model.name} is a view.`, 'Put it on the models behind the view.')
    if (model.identity.length === 0)
      throw new AnnotationError(
        `${model.name} has no visible key by which to name its rows.`,
        'Show the model and a unique key.',
      )
    for (const entity of withDescendants(model)) patch(entity, { history: true })
  })
}

const declarations = (names: readonly string[]): string =>
  names.map((name) => `${name} ${LOG_COLUMNS[name]}`).join(', ')

const declaredType = ({ type, nullable }: Column): string => describeType(type) + (nullable ? '?' : '')

const isFilledByDatabase = ({ default: given }: Column): boolean =>
  given !== undefined && (given.kind === 'value' || ['now', 'dbgenerated', 'autoincrement'].includes(given.name))

function checkLog({ name, table, base, subtypes }: Entity): void {
  if (base || subtypes.length > 0 || table.kind === 'view')
    throw new AnnotationError(`${name} is a view or part of a hierarchy.`, 'Give the change log a model of its own.')
  const wrong = Object.keys(LOG_COLUMNS).filter(
    (field) => !table.columns.some((column) => column.name === field && declaredType(column) === LOG_COLUMNS[field]),
  )
  if (wrong.length > 0)
    throw new AnnotationError(
      `${name} lacks ${wrong.join(', ')}, or has another type there.`,
      `Declare ${declarations(wrong)}.`,
    )
  if (table.key.length !== 1 || table.key[0]?.name !== 'id')
    throw new AnnotationError(
      `the primary key of ${name} is not id.`,
      'Declare: id BigInt @id @default(autoincrement())',
    )
  const extra = table.columns.find(
    (column) => !Object.hasOwn(LOG_COLUMNS, column.name) && !column.nullable && !isFilledByDatabase(column),
  )
  if (extra || table.uncreatable)
    throw new AnnotationError(
      `Heirloom has no value for ${extra ? `${name}.${extra.name}` : `an ignored field of ${name}`}.`,
      'Make it optional, or give it a default that the database fills in.',
    )
}
