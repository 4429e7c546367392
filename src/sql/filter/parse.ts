// A `where`, from a request or an annotation, to a condition.

import { pathOf } from '../../model/paths.ts'
import type { ApiType, Field, Model, Navigation, ScalarField } from '../../model/types.ts'
import { entriesOf, isInputObject, listOf } from './arguments.ts'
import {
  ALWAYS,
  allOf,
  anyOf,
  type ClaimUse,
  type Condition,
  isAlways,
  type Logic,
  NEVER,
  noneOf,
  type ValueTest,
} from './condition.ts'
import { membershipOperators } from './operators.ts'
import { parseFlag, parseOperand, parseValueFilter, unknownName } from './parse-value.ts'

/** Reads `AND`, `OR` and `NOT`, and hands every other entry to `entry`. */
export function parseLogic<Leaf>(
  input: unknown,
  inputPath: string,
  entry: (name: string, value: unknown) => Logic<Leaf>,
): Logic<Leaf> {
  const nested = (part: unknown): Logic<Leaf> => parseLogic(part, inputPath, entry)
  const of = entriesOf(input, inputPath).flatMap(([name, value]) => {
    if (name !== 'AND' && name !== 'OR' && name !== 'NOT') return [entry(name, value)]
    if (value === null) return []
    const parts = listOf(value).map(nested)
    return [name === 'AND' ? allOf(parts) : name === 'OR' ? anyOf(parts) : noneOf(anyOf(parts))]
  })
  // One entry is not collapsed, so that a bulk mutation can tell `{}` from `{ field: {} }`.
  return { kind: 'all', of }
}

/** Throws `BAD_USER_INPUT`. The claims that the filter uses are added to `claims`. */
export function parseFilter(model: Model, type: ApiType, input: unknown, claims: ClaimUse[] = []): Condition {
  return input === null || input === undefined ? ALWAYS : new FilterParser(model, claims).rows(type, input)
}

/** Whether the filter holds for a missing row; undefined where it has no `_exists` to say so. */
function holdsWhenAbsent(input: unknown): boolean | undefined {
  if (!isInputObject(input)) return undefined
  const results = Object.entries(input).flatMap(([name, value]): (boolean | undefined)[] => {
    if (value === undefined || (value === null && ['AND', 'OR', 'NOT'].includes(name))) return []
    if (name === '_exists') return [value === false]
    if (name !== 'AND' && name !== 'OR' && name !== 'NOT') return [undefined]
    const parts = listOf(value).map(holdsWhenAbsent)
    if (parts.every((part) => part === undefined)) return [undefined]
    return [name === 'AND' ? parts.every(Boolean) : parts.some(Boolean) === (name === 'OR')]
  })
  return results.every((result) => result === undefined) ? undefined : results.every(Boolean)
}

class FilterParser {
  constructor(
    private readonly model: Model,
    private readonly claims: ClaimUse[],
  ) {}

  rows(type: ApiType, input: unknown): Condition {
    return parseLogic(input, `A filter on ${type.name}`, (name, value): Condition => {
      const field = type.fields.get(name)
      if (field) return this.field(field, [name], value, `${type.name}.${name}`)
      switch (name) {
        case '_exists':
        case '_all':
          return parseFlag(value, name) ? noneOf(NEVER) : NEVER
        case '_type':
          if (value === null) return ALWAYS
          return anyOf(listOf(value).map((leaf) => ({ kind: 'is', type: this.leaf(type, leaf), where: ALWAYS })))
        case '_as':
          return value === null ? ALWAYS : this.subtypes(type, value)
        default:
          throw unknownName(type.name, name, type.fields.keys())
      }
    })
  }

  private leaf(type: ApiType, name: unknown): ApiType {
    const leaf = type.leaves.find((candidate) => candidate.name === name)
    if (leaf) return leaf
    throw unknownName(
      `${type.name}'s _type`,
      String(name),
      type.leaves.map((known) => known.name),
    )
  }

  private subtypes(type: ApiType, input: unknown): Condition {
    const options = entriesOf(input, `${type.name}'s _as`).flatMap(([name, where]): Condition[] => {
      const narrower = this.model.types.get(name)
      if (!narrower?.leaves.some((leaf) => type.leaves.includes(leaf))) {
        throw unknownName(
          `${type.name}'s _as`,
          name,
          type.leaves.map((leaf) => leaf.name),
        )
      }
      return where === null ? [] : [{ kind: 'is', type: narrower, where: this.rows(narrower, where) }]
    })
    return options.length > 0 ? anyOf(options) : ALWAYS
  }

  private field(field: Field, path: readonly string[], input: unknown, inputPath: string): Condition {
    if (field.kind === 'scalar') {
      const leaf = (test: ValueTest): Condition => ({ kind: 'value', path, test })
      return parseValueFilter(field.type, input, { inputPath, claims: this.claims, leaf })
    }
    if (field.kind === 'navigation') {
      if (field.values) return this.values(field, field.values, input, inputPath)
      return field.list ? this.toMany(field, input, inputPath) : this.toOne(field, input)
    }
    const absent = allOf(
      [...field.fields.values()].map((part) => this.field(part, [...path, part.name], null, inputPath)),
    )
    if (input === null) return absent
    return parseLogic(input, inputPath, (name, value) => {
      const part = field.fields.get(name)
      if (part) return this.field(part, [...path, name], value, `${inputPath}.${name}`)
      if (name !== '_exists') throw unknownName(inputPath, name, field.fields.keys())
      return parseFlag(value, `${inputPath}._exists`) ? noneOf(absent) : absent
    })
  }

  private toOne(navigation: Navigation, input: unknown): Condition {
    const absent = noneOf(related(navigation, ALWAYS))
    if (input === null) return absent
    const where = this.rows(navigation.target, input)
    const whenAbsent = holdsWhenAbsent(input)
    if (whenAbsent === undefined && isAlways(where)) return ALWAYS
    return whenAbsent ? anyOf([related(navigation, where), absent]) : related(navigation, where)
  }

  private toMany(navigation: Navigation, input: unknown, inputPath: string): Condition {
    const parts = entriesOf(input ?? {}, inputPath).flatMap(([name, value]): Condition[] => {
      if (name !== 'some' && name !== 'every' && name !== 'none')
        throw unknownName(`The filter on ${inputPath}`, name, ['some', 'every', 'none'])
      if (value === null) return []
      const where = this.rows(navigation.target, value)
      if (name === 'some') return [related(navigation, where)]
      return [noneOf(related(navigation, name === 'none' ? where : noneOf(where)))]
    })
    return allOf(parts)
  }

  private values(navigation: Navigation, shown: ScalarField, input: unknown, inputPath: string): Condition {
    const operators = new Map(membershipOperators(shown.type))
    const parts = entriesOf(input ?? {}, inputPath).map(([name, value]): Condition => {
      if (name === 'isEmpty') {
        const some = related(navigation, ALWAYS)
        return parseFlag(value, `${inputPath}.isEmpty`) ? noneOf(some) : some
      }
      const takes = operators.get(name)
      if (!takes) throw unknownName(`The filter on ${inputPath}`, name, [...operators.keys(), 'isEmpty'])
      const operand = parseOperand(takes, value, `${inputPath}.${name}`, this.claims)
      if (name === 'hasEvery') return { kind: 'covers', navigation: navigation.name, values: operand }
      const test = { operator: name === 'has' ? 'equals' : 'in', operand } as const
      return related(navigation, { kind: 'value', path: pathOf(shown), test })
    })
    return allOf(parts)
  }
}

const related = (navigation: Navigation, where: Condition): Condition => ({
  kind: 'related',
  navigation: navigation.name,
  where,
})
