import { type Feature, keySpaceOf } from '../blueprint.ts'

const CHANGE_LOG = `/// @api.changeLog
model ChangeLog {
  id     BigInt   @id @default(autoincrement())
  type   String
  key    String
  action String
  at     DateTime
  actor  String?
  before Json?
  after  Json?
}`

/** reads.ts follows the feed of the recorded types. */
export const history: Feature = {
  annotations: ['history', 'changeLog'],
  odds: [70],
  draw(blueprint, chance) {
    const recorded = blueprint.models.filter((type) => chance.percent(keySpaceOf(type) === type ? 80 : 30))
    if (recorded.length === 0) return undefined
    for (const type of recorded) type.annotations.push('history')
    blueprint.recorded.push(...recorded)
    blueprint.extraModels.push(CHANGE_LOG)
    return {}
  },
}
