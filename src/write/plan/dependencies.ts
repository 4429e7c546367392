import { cached } from '../../model/collections.ts'
import { scalarAt } from '../../model/paths.ts'
import type { Column, Entity, Hop, Model, Navigation, ScalarField } from '../../model/types.ts'
import { expressionInputs, expressionOf } from '../../sql/field-expression.ts'
import { parseAnnotation } from '../../sql/filter/annotations.ts'
import type { Condition } from '../../sql/filter/condition.ts'
import { sourceColumns, targetColumns } from '../../sql/join/hops.ts'
import { fieldsWithAccessRules, isA } from './columns.ts'

export interface DependencyEdge {
  readonly from: Dependency
  readonly hop: Hop
  /** The hop is taken any number of times, as in a tree. */
  readonly repeats: boolean
}

/** What a rule or a rollup reads, as a tree. Each node is a type that it reaches in one way, with the columns it reads. */
export class Dependency {
  readonly columns: Column[] = []
  private readonly children: Dependency[] = []

  constructor(
    readonly entity: Entity,
    /** Absent at the root, which is the rule's own row. */
    readonly edge?: DependencyEdge,
  ) {}

  get descendants(): Dependency[] {
    return this.children.flatMap((child) => [child, ...child.descendants])
  }

  /** It reads more than the row's own children, so locking that row would not keep two transactions apart. */
  get reachesFar(): boolean {
    return this.descendants.some(({ edge }) => edge && (edge.from !== this || edge.hop.forward || edge.repeats))
  }

  /** Gives the node at the end of each route. */
  addNavigation(navigation: Navigation, repeats = false): Dependency[] {
    return navigation.routes.map((route) => {
      const end = route.hops.reduce<Dependency>(
        (from, hop) => from.addHop(hop, repeats || route.repeats === true),
        this,
      )
      if (route.period) end.columns.push(route.period.from, ...(route.period.to ? [route.period.to] : []))
      return end
    })
  }

  addField(field: ScalarField): void {
    const { columns, related } = expressionInputs(expressionOf(field))
    this.columns.push(...columns)
    for (const { via, field: other, repeats } of related) {
      for (const end of this.addNavigation(via, repeats)) {
        if (repeats) end.columns.push(...expressionInputs(expressionOf(other)).columns)
        else end.addField(other)
      }
    }
  }

  addCondition(condition: Condition, type: Entity = this.entity): void {
    switch (condition.kind) {
      case 'all':
      case 'any':
        for (const part of condition.of) this.addCondition(part, type)
        break
      case 'not':
        this.addCondition(condition.of, type)
        break
      case 'value':
        this.addField(scalarAt(type, condition.path))
        break
      case 'is':
        for (const member of condition.type.members.filter(({ root }) => root === type.root))
          this.addCondition(condition.where, isA(type, member) ? type : member)
        break
      default: {
        const navigation = type.fields.get(condition.navigation)
        if (navigation?.kind !== 'navigation') break
        for (const end of this.addNavigation(navigation)) {
          if (condition.kind === 'related') end.addCondition(condition.where)
          else if (navigation.values) end.addField(navigation.values)
        }
      }
    }
  }

  private addHop(hop: Hop, repeats: boolean): Dependency {
    const next = new Dependency(hop.target, { from: this, hop, repeats })
    const { tag } = hop.reference
    this.columns.push(...sourceColumns(hop))
    next.columns.push(...targetColumns(hop), ...(repeats ? sourceColumns(hop) : []))
    if (tag) (hop.forward ? this : next).columns.push(tag.column)
    this.children.push(next)
    return next
  }
}

/** An access rule of some type of the hierarchy, or of one of its fields, goes through a relation. */
export const rulesReadRelations = cached((model: Model) =>
  cached(({ root }: Entity): boolean =>
    root.leaves
      .flatMap((leaf) => [
        ...Object.values(leaf.access).flat(),
        ...fieldsWithAccessRules(leaf).flatMap(({ access }) => access),
      ])
      .some(({ owner, where }) => {
        const reads = new Dependency(owner)
        reads.addCondition(parseAnnotation(model, owner, where).condition)
        return reads.descendants.length > 0
      }),
  ),
)
