// Foreign keys, which most annotations are put on.
import assert from 'node:assert/strict'
import type { Chance } from '../fixtures/random/values.ts'
import { type Blueprint, isA, keySpaceOf, type Relation, type Type, tableOf, tablesOf } from './blueprint.ts'
import { describeRow, type Row, type State } from './stored.ts'

export const pickIfAny = <T>(chance: Chance, choices: readonly T[]) =>
  choices.length > 0 ? chance.pick(choices) : undefined

/** What a link's type field holds for the rows of that target. */
export const linkTag = (target: Type) => target.name.toLowerCase()

export function targetOf({ key, typeKey, to }: Relation, row: Row, state: State): Row | undefined {
  const value = row.values[key.name] ?? null
  if (value === null) return undefined
  const type = typeKey ? to.find((target) => linkTag(target) === row.values[typeKey.name]) : to[0]
  return type && state.of(type).find(({ values }) => String(values.id) === String(value))
}

export const dependentsOf = (relation: Relation, row: Row, state: State) =>
  state.of(relation.from).filter((other) => targetOf(relation, other, state) === row)

/** Adds a relation with its two sides. `inverseOwners` get the side that has no key. */
export function addRelation(
  blueprint: Blueprint,
  parts: Omit<Relation, 'forward' | 'inverses'>,
  inverseOwners: Type[],
): Relation {
  const relation = parts as Relation
  const { from, key } = relation
  relation.forward = blueprint.addNavigation({
    name: key.name.replace(/Id$/, ''),
    owner: from,
    many: false,
    relation,
    related: (row, state) => [targetOf(relation, row, state) ?? []].flat(),
  })
  const name = `${relation.forward.name}Back`
  const related = (row: Row, state: State) => dependentsOf(relation, row, state)
  relation.inverses = inverseOwners.map((owner) =>
    blueprint.addNavigation({ name, owner, many: !key.unique, of: from, relation, related }),
  )
  blueprint.relations.push(relation)
  blueprint.behaviours.push({
    check({ after }) {
      for (const row of after.of(from))
        assert(
          row.values[key.name] === null || targetOf(relation, row, after),
          `${describeRow(row)}: ${key.name} dangles`,
        )
    },
  })
  return relation
}

/** Required keys lead only to earlier hierarchies, so that a first row can be made. */
export const mayRequire = ({ types }: Blueprint, from: Type, to: Type) =>
  keySpaceOf(from) !== keySpaceOf(to) && types.indexOf(to) < types.indexOf(from)

export const drawAction = (chance: Chance, required: boolean): Relation['onDelete'] =>
  chance.pick(['Cascade', 'Cascade', 'Cascade', 'Restrict', 'NoAction', ...(required ? [] : Array(3).fill('SetNull'))])

interface Wanted {
  readonly required?: boolean
  readonly unique?: boolean
  readonly onDelete?: Relation['onDelete']
}

export function drawForeignKey(blueprint: Blueprint, chance: Chance, from: Type, to: Type, wanted: Wanted = {}) {
  const {
    required = mayRequire(blueprint, from, to) && chance.percent(35),
    unique = false,
    onDelete = drawAction(chance, required),
  } = wanted
  const name = `${blueprint.newName('ref')}Id`
  const key = blueprint.addField(from, name, blueprint.fieldOf(to, 'id').scalar, {
    role: 'foreign key',
    required,
    unique,
  })
  // A subtype is reached by its own table, by `only` on the other side, or by `target` on this one.
  const references = chance.percent(70) ? tableOf(to) : chance.pick(tablesOf(to))
  const inverseOwner = references === tableOf(to) && chance.percent(60) ? to : references
  const onUpdate = chance.percent(70) ? 'Cascade' : drawAction(chance, required)
  const parts = { kind: 'foreign key' as const, from, to: [to], key, onDelete, onUpdate, references }
  const relation = addRelation(blueprint, parts, [inverseOwner])
  if (inverseOwner !== to) relation.forward.annotations.push(`target(${to.name})`)
  return relation
}

/** A list with a foreign key behind it: mostly one that is there already, so that annotations meet. */
export function drawList(blueprint: Blueprint, chance: Chance, fits: (relation: Relation) => boolean = () => true) {
  const lists = blueprint.foreignKeys.filter((relation) => !relation.key.unique && fits(relation))
  return pickIfAny(chance, lists)?.inverses[0]
}

export const has = ({ annotations }: { annotations: string[] }, name: string) =>
  annotations.some((text) => text === name || text.startsWith(`${name}(`))

export function drawManyToMany(blueprint: Blueprint, chance: Chance) {
  const [first, second] = chance.some(blueprint.models, 2).sort((a, b) => (a.name < b.name ? -1 : 1))
  const name = blueprint.newName('pairs')
  const side = (owner: Type, of: Type, near: string, far: string) =>
    blueprint.addNavigation({
      name: `${name}${far}`,
      owner,
      of,
      many: true,
      related: (row, state) =>
        state
          .of(of)
          .filter(({ values }) =>
            state.tables[name].some((pair) => pair[near] === row.values.id && pair[far] === values.id),
          ),
    })
  blueprint.joinTables.push({ name, sides: [side(first, second, 'A', 'B'), side(second, first, 'B', 'A')] })
  blueprint.behaviours.push({
    check({ after }) {
      const exists = (type: Type, id: unknown) => after.rows.some((row) => isA(row.type, type) && row.values.id === id)
      for (const { A, B } of after.tables[name])
        assert(exists(first, A) && exists(second, B), `${name} ${A}, ${B} dangles`)
    },
  })
}
