// From a selected field to the fetch that answers it.
import { type InputObject, operandOf } from '../../sql/filter/arguments.ts'
import type { JoinOptions } from '../../sql/join/routes.ts'
import { type GeneratedField, generatedFieldOf } from '../generated-field.ts'
import { identify, type Plan, type Selected } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { aggregateFetch } from './aggregate.ts'
import { connectionFetch } from './connection.ts'
import { groupsFetch } from './groups.ts'
import { listFetch, toOneFetch, valuesFetch } from './list.ts'
import { lookupFetch, nodesFetch } from './lookup.ts'

export const joinOptionsOf = ({ withDeleted, at }: InputObject): JoinOptions => ({
  withDeleted: withDeleted === true,
  at: at === null || at === undefined ? undefined : operandOf(at),
})

/** Every type of a hierarchy that selects the same list shares one fetch, and so one statement. */
export function fetchFor(plan: Plan, selected: Selected): Fetch {
  const generated = (selected.definition && generatedFieldOf(selected.definition)) as GeneratedField
  return plan.memo(identify([...('of' in generated ? [generated.of] : []), ...selected.nodes]), () => {
    switch (generated.kind) {
      case 'list':
        return listFetch(plan, generated.of, selected)
      case 'toOne':
        return toOneFetch(plan, generated.of, selected)
      case 'values':
        return valuesFetch(plan, generated.of, selected)
      case 'connection':
        return connectionFetch(plan, generated.of, selected)
      case 'aggregate':
        return aggregateFetch(plan, generated.of, selected)
      case 'groups':
        return groupsFetch(plan, generated.of, selected)
      case 'lookup':
        return lookupFetch(plan, generated.of, selected)
      case 'supplied':
        return generated.supply(plan, selected)
      default:
        return nodesFetch(plan, selected, generated.kind === 'nodes')
    }
  })
}
