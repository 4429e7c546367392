import { changeLog } from '../../history/support.ts'
import { type Feature, keySpaceOf } from '../blueprint.ts'

/** reads.ts follows the feed of the recorded types. */
export const history: Feature = {
  annotations: ['history', 'changeLog'],
  odds: [70],
  draw(blueprint, chance) {
    const recorded = blueprint.models.filter((type) => chance.percent(keySpaceOf(type) === type ? 80 : 30))
    if (recorded.length === 0) return undefined
    for (const type of recorded) type.annotations.push('history')
    blueprint.recorded.push(...recorded)
    blueprint.extraModels.push(changeLog())
    return {}
  },
}
