// From a selected field to the fetch that answers it.
import { type Input, operandOf } from '../../sql/filter/arguments.ts'
import type { Journey } from '../../sql/join/routes.ts'
import { identify, type Plan, type Selected } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { type Reading, readingOf } from '../generated-field.ts'
import { aggregateFetch } from './aggregate.ts'
import { connectionFetch } from './connection.ts'
import { groupsFetch } from './groups.ts'
import { listFetch, toOneFetch, valuesFetch } from './list.ts'
import { lookupFetch, nodesFetch } from './lookup.ts'

export const journeyOf = ({ withDeleted, at }: Input): Journey => ({
  withDeleted: withDeleted === true,
  at: at === null || at === undefined ? undefined : operandOf(at),
})

/** Every type of a hierarchy that selects the same list shares one fetch, and so one statement. */
export function fetchFor(plan: Plan, selected: Selected): Fetch {
  const reading = (selected.definition && readingOf(selected.definition)) as Reading
  return plan.memo(identify([...('of' in reading ? [reading.of] : []), ...selected.nodes]), () => {
    switch (reading.kind) {
      case 'list':
        return listFetch(plan, reading.of, selected)
      case 'toOne':
        return toOneFetch(plan, reading.of, selected)
      case 'values':
        return valuesFetch(plan, reading.of, selected)
      case 'connection':
        return connectionFetch(plan, reading.of, selected)
      case 'aggregate':
        return aggregateFetch(plan, reading.of, selected)
      case 'groups':
        return groupsFetch(plan, reading.of, selected)
      case 'lookup':
        return lookupFetch(plan, reading.of, selected)
      case 'supplied':
        return reading.supply(plan, selected)
      default:
        return nodesFetch(plan, selected, reading.kind === 'nodes')
    }
  })
}
