import { isForward } from '../plan/columns.ts'
import { writeList } from './to-many.ts'
import { writeForward, writeInverse } from './to-one.ts'
import { writeValueList } from './value-lists.ts'
import type { RelationWriter } from './walk.ts'

export const relationWriter: RelationWriter = {
  forward: writeForward,
  backward(walk, parent, { relations }) {
    for (const relation of relations.filter(({ navigation }) => !isForward(navigation))) {
      const { values, list } = relation.navigation
      walk.work.scheduler.spawn(
        values
          ? writeValueList(walk, parent, relation, values)
          : (list ? writeList : writeInverse)(walk, parent, relation),
      )
    }
  },
}
