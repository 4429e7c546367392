// JSON whose numbers stay exact, where JSON.parse would round them to doubles.
import { randomUUID } from 'node:crypto'
import { isSafeNumber, parse } from 'lossless-json'

/** JSON.stringify cannot write raw digits. So they go in as a marked string, whose quotes are then removed. */
const MARK = `exact-${randomUUID()}:`
const MARKED = new RegExp(`"${MARK}([^"]+)"`, 'g')
const MAY_BE_INEXACT = /\d[\d.]{15}|\d[eE][+-]?\d{3}/
let marking = false
let marked = false

/** A JSON number that no double holds. */
export class ExactNumber {
  constructor(readonly text: string) {}

  /** Any serialiser but `stringifyJson` gets the digits as a string, which at least loses none. */
  toJSON(): string {
    marked = marking
    return marking ? MARK + this.text : this.text
  }
}

export const readNumber = (text: string): number | ExactNumber =>
  isSafeNumber(text) && Number.isFinite(Number(text)) && !isUnsafeInteger(text) ? Number(text) : new ExactNumber(text)

const isUnsafeInteger = (text: string): boolean => /^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))

export function parseJson(text: string): unknown {
  const plain: unknown = JSON.parse(text)
  // The exact parser is slower, and assigns `__proto__` where JSON.parse defines it.
  if (!MAY_BE_INEXACT.test(text)) return plain
  return copyExactNumbers(
    plain,
    parse(text, null, { parseNumber: readNumber, onDuplicateKey: ({ newValue }) => newValue }),
  )
}

const isContainer = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null

/** Copies the exact numbers from one parse of a text into another. */
function copyExactNumbers(plain: unknown, exact: unknown): unknown {
  if (typeof plain === 'number') return exact instanceof ExactNumber ? exact : plain
  if (!isContainer(plain) || !isContainer(exact)) return plain
  for (const key of Object.keys(plain)) plain[key] = copyExactNumbers(plain[key], exact[key])
  return plain
}

export function stringifyJson(value: unknown): string {
  marking = true
  marked = false
  try {
    const text = JSON.stringify(value)
    return marked ? text.replace(MARKED, '$1') : text
  } finally {
    marking = false
  }
}
