// The filters in annotations such as `@api.allow` and `@api.check`.
import { ApiError } from '../../model/errors.ts'
import type { ApiType, Diagnostic, Field, FilterLiteral, Location, Model } from '../../model/types.ts'
import { ALWAYS, type ClaimUse, type Condition } from './condition.ts'
import { parseFilter } from './parse.ts'

export interface ParsedFilter {
  readonly condition: Condition
  readonly claims: readonly ClaimUse[]
}

const NO_FILTER: ParsedFilter = { condition: ALWAYS, claims: [] }
const parsed = new WeakMap<FilterLiteral, Map<ApiType, ParsedFilter>>()

export function parseAnnotation(model: Model, type: ApiType, where: FilterLiteral | undefined): ParsedFilter {
  if (!where) return NO_FILTER
  const byType = parsed.get(where) ?? new Map<ApiType, ParsedFilter>()
  let filter = byType.get(type)
  if (!filter) {
    const claims: ClaimUse[] = []
    filter = { condition: parseFilter(model, type, where, claims), claims }
    parsed.set(where, byType.set(type, filter))
  }
  return filter
}

interface Annotated {
  readonly where?: FilterLiteral
  readonly location: Location
}

/** The model errors that only the filter language can find. */
export function checkFilters(model: Model): Diagnostic[] {
  const errors = new Map<string, Diagnostic>()
  const check = (name: string, type: ApiType, { where, location }: Annotated): void => {
    const report = (message: string, hint: string): void => {
      errors.set(`${location.file}:${location.line}:${message}`, {
        location,
        message: `@api.${name}: ${message}`,
        hint,
      })
    }
    try {
      const { claims } = parseAnnotation(model, type, where)
      if (name !== 'allow' && claims.length > 0)
        report('a claim cannot be used here.', 'This must hold whoever writes. Use @api.allow for claims.')
    } catch (error) {
      if (!(error instanceof ApiError)) throw error
      report(error.message, `Write the filter as a query's "where" on ${type.name}, such as { id: { equals: 1 } }.`)
    }
  }
  const checkField = (field: Field): void => {
    for (const rule of field.access) check('allow', rule.owner, rule)
    if (field.kind === 'embedded') field.fields.forEach(checkField)
    else if (field.kind === 'navigation') for (const count of field.counts) check('count', field.target, count)
    else if (field.rollup) check('rollup', field.rollup.list.target, field.rollup)
  }
  for (const entity of model.entities) {
    for (const rule of Object.values(entity.access).flat()) check('allow', rule.owner, rule)
    for (const rule of entity.checks) check('check', rule.owner, rule)
    entity.fields.forEach(checkField)
  }
  return [...errors.values()]
}
