import type { GeneratedField } from '../generated-field.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { aggregateFetch } from './aggregate.ts'
import { connectionFetch } from './connection.ts'
import { groupsFetch } from './groups.ts'
import { listFetch, toOneFetch, valuesFetch } from './list.ts'
import { lookupFetch, nodesFetch } from './lookup.ts'

export function createFetch(plan: Plan, selected: SelectedField, generated: GeneratedField): Fetch {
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
}
