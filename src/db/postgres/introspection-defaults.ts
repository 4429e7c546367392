import type { ParsedDefault } from '../introspection.ts'
import { parseSqlConstant } from '../introspection-constants.ts'

const NOW = /^(now\(\)|current_timestamp(\(\d\))?)$/i
const TRAILING_CASTS = /(::[\w ."]+(\([\d, ]+\))?[\w ]*(\[\])?)+$/

const withoutCasts = (expression: string): string => expression.replace(TRAILING_CASTS, '')

const splitItems = (list: string): string[] => list.match(/('[^']*'|[^,'])+/g) ?? []

/** The items of `ARRAY[1, 2]` or `'{1,2}'`; undefined unless each is a simple constant. */
function arrayItems(expression: string): string[] | undefined {
  const inConstructor = /^ARRAY\[(.*)\]$/s.exec(expression)?.[1]
  if (inConstructor !== undefined) {
    const items = splitItems(inConstructor).map((item) => parseSqlConstant(withoutCasts(item.trim())))
    return items.every((item) => item !== undefined) ? items : undefined
  }
  const inLiteral = /^'\{([\w.,-]*)\}'$/.exec(expression)?.[1]
  return inLiteral === undefined || /\bNULL\b/.test(inLiteral) ? undefined : splitItems(inLiteral)
}

export function parsePostgresDefault(expression: string, isList: boolean): ParsedDefault {
  const bare = withoutCasts(expression)
  if (/^null$/i.test(bare)) return { kind: 'null' }
  if (isList) {
    const items = arrayItems(bare)
    return items ? { kind: 'list', items } : { kind: 'expression' }
  }
  if (NOW.test(expression)) return { kind: 'now' }
  const text = parseSqlConstant(bare)
  return text === undefined ? { kind: 'expression' } : { kind: 'constant', text }
}
