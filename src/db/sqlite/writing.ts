import { stringifyJson } from '../json.ts'
import { EMPTY, raw } from '../sql.ts'
import { scalarType } from '../values.ts'
import type { Writing } from '../writing.ts'

export const sqliteWriting: Writing = {
  singleWriter: true,
  spellsDatesFreely: true,
  lock: () => EMPTY,
  carrier(type) {
    if (type.scalar !== 'DateTime' && type.scalar !== 'Json')
      return { type, carry: (value) => value, stored: (carried) => carried }
    // Spelled as Prisma Client does, so that its own queries find the row.
    const carry =
      type.scalar === 'Json' ? stringifyJson : (value: unknown): string => (value as string).replace('Z', '+00:00')
    return { type: scalarType('String'), carry, stored: (carried) => carried }
  },
  misfit: () => undefined,
  // An update cannot say DEFAULT, so it repeats the schema's expression.
  defaultOf: ({ default: made }) => raw(`(${(made?.kind === 'function' && made.args[0]) || 'NULL'})`),
  // Only an INTEGER key is filled, and Prisma declares a BigInt one as BIGINT.
  fills: (column) => column.type.scalar === 'Int',
}
