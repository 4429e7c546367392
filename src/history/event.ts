// An entry of the log as one caller sees it.
import type { Entity } from '../model/types.ts'
import type { ChangeAction } from '../write/changes/change.ts'
import { fieldValues } from '../write/changes/field-values.ts'
import type { Snapshot } from '../write/changes/snapshot.ts'
import type { LogEntry } from './log/change-log.ts'
import type { VisibleEvent } from './visibility/events.ts'

export interface ChangeEvent {
  readonly entry: LogEntry
  readonly action: ChangeAction
  readonly leaf: Entity
  readonly before: object | null
  readonly after: object | null
}

/** Undefined where the caller may not know of it. `isWanted` picks the types that they follow. */
export function toEvent(visible: VisibleEvent, isWanted: (leaf: Entity) => boolean): ChangeEvent | undefined {
  const { entry, isReadable, showsDeletedValues, endsAccess, mayRead } = visible
  const { action, before, after } = entry
  const values = (state: Snapshot | undefined): object | null =>
    state ? fieldValues(state, (field) => (field.hidden ? 'absent' : mayRead(state, field) ? 'shown' : 'null')) : null
  if (isReadable && after && action !== 'DELETE' && isWanted(after.leaf))
    return { entry, action, leaf: after.leaf, before: values(before), after: values(after) }

  // A row that was converted to a type which they do not follow is gone for them too.
  if (!before || !isWanted(before.leaf) || !(isReadable || endsAccess)) return undefined
  const deletedValues = action === 'DELETE' && showsDeletedValues ? values(before) : null
  return { entry, action: 'DELETE', leaf: before.leaf, before: deletedValues, after: null }
}
