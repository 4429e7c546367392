// An entry of the log as one caller is told of it.
import type { Entity } from '../model/types.ts'
import type { Action } from '../write/changes.ts'
import { shownValues } from '../write/shown-values.ts'
import type { Snapshot } from '../write/stored.ts'
import type { LogEntry } from './log/change-log.ts'
import type { VisibleEvent } from './visibility/events.ts'

export interface ChangeEvent {
  readonly entry: LogEntry
  readonly action: Action
  readonly leaf: Entity
  readonly before: object | null
  readonly after: object | null
}

/** Nothing where the caller is not to hear of it. `isWanted` picks the types that they follow. */
export function toEvent(visible: VisibleEvent, isWanted: (leaf: Entity) => boolean): ChangeEvent | undefined {
  const { entry, isOpen, showsDeleted, isExit, mayRead } = visible
  const { action, before, after } = entry
  const values = (state: Snapshot | undefined): object | null =>
    state ? shownValues(state, (field) => (field.hidden ? 'absent' : mayRead(state, field) ? 'shown' : 'null')) : null
  if (isOpen && after && action !== 'DELETE' && isWanted(after.leaf))
    return { entry, action, leaf: after.leaf, before: values(before), after: values(after) }

  // A row that was converted to a type which they do not follow is gone for them too.
  if (!before || !isWanted(before.leaf) || !(isOpen || isExit)) return undefined
  const lost = action === 'DELETE' && showsDeleted ? values(before) : null
  return { entry, action: 'DELETE', leaf: before.leaf, before: lost, after: null }
}
