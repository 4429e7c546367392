// The SQL functions that the dialect calls and SQLite lacks.
import type { Database } from 'better-sqlite3'
import { fromMicroseconds, toMicroseconds } from '../instant.ts'
import { ExactDecimal, parseDecimal } from '../values.ts'
import { canonicalJson, decodeInstant, decodeJson } from './codec.ts'
import { sortedNumber, sortKey } from './sort-key.ts'

function jsonAt(text: unknown, path: string): string | null {
  let value = text === null ? null : decodeJson(text)
  const steps: string[] = JSON.parse(path)
  for (const step of steps) {
    if (Array.isArray(value)) value = /^-?\d+$/.test(step) ? value.at(Number(step)) : null
    else if (value?.constructor === Object && Object.hasOwn(value, step)) value = Reflect.get(value, step)
    else return null
  }
  return value === null || value === undefined ? null : canonicalJson(value)
}

function jsonHas(json: string | null, wanted: string, every: number): number | null {
  const list = json?.startsWith('[') ? decodeJson(json) : undefined
  if (!Array.isArray(list)) return null
  const items = new Set(list.map(canonicalJson))
  const wantedItems: string[] = JSON.parse(wanted)
  return Number(wantedItems[every ? 'every' : 'some']((item) => items.has(item)))
}

/** `check` is called every few hundred rows of a running statement, and stops it by throwing. */
export function registerFunctions(db: Database, check: () => void = () => {}): void {
  const pure = { deterministic: true }
  db.function('heirloom_alive', () => {
    check()
    return 1
  })
  db.function('heirloom_fold', pure, (text: unknown) =>
    text === null ? null : String(text).toLowerCase().replaceAll('ς', 'σ'),
  )
  db.function('heirloom_micros', pure, (cell: unknown) => {
    const instant = decodeInstant(cell)
    return instant ? toMicroseconds(instant) : null
  })
  db.function('heirloom_instant', { ...pure, safeIntegers: true }, (micros: unknown) =>
    typeof micros === 'bigint' ? (fromMicroseconds(micros) ?? null) : null,
  )
  db.function('heirloom_sort_key', pure, sortKey)
  db.function('heirloom_sorted_number', pure, sortedNumber)
  db.function('heirloom_json_at', pure, jsonAt)
  db.function('heirloom_json_has', pure, jsonHas)
  db.aggregate('heirloom_sum', {
    ...pure,
    start: () => new ExactDecimal(0),
    step: (total, text: unknown) => (text === null ? total : total.plus(parseDecimal(String(text)) ?? Number.NaN)),
    result: (total) => total.toFixed(),
  })
}
