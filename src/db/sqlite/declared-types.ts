import type { Scalar } from '../../model/types.ts'

/** The first match wins. */
const PATTERNS: readonly (readonly [RegExp, Scalar])[] = [
  [/\bbool|^bit$/, 'Boolean'],
  [/\bbig ?int|\bint8\b|bigserial/, 'BigInt'],
  [/\b(tiny|small|medium)?int(eger|\d)?\b|serial/, 'Int'],
  [/char|clob|text|string|uuid|guid|uniqueidentifier/, 'String'],
  [/decimal|numeric|money/, 'Decimal'],
  [/real|floa|doub/, 'Float'],
  [/date|timestamp/, 'DateTime'],
  [/json/, 'Json'],
  [/blob|binary|bytea/, 'Bytes'],
]

/** SQLite accepts any words as a column's type, so this guesses from them. Undefined when none is known. */
export const declaredScalar = (declared: string): Scalar | undefined =>
  PATTERNS.find(([pattern]) => pattern.test(declared.toLowerCase()))?.[1]
