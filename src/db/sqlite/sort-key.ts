// Text that sorts as a number does, to its last digit: sign, magnitude, digits, and then the number itself.
import { parseDecimal } from '../values.ts'

const MAX_MAGNITUDE = 999_999

export function sortKey(cell: unknown): string | null {
  const number = cell === null ? undefined : parseDecimal(String(cell))
  if (number === undefined) return null
  const [whole = '', fraction = ''] = number.replace('-', '').split('.')
  const digits = `${String(Math.min(whole.length, MAX_MAGNITUDE)).padStart(6, '0')}${whole}${fraction}`
  // The space sorts below every digit and the tilde above, which orders 1.2 correctly against 1.25.
  if (!number.startsWith('-')) return `P${digits} ${number}`
  return `N${digits.replace(/\d/g, (digit) => String(9 - Number(digit)))}~ ${number}`
}

export const sortedNumber = (key: unknown): string | null =>
  typeof key === 'string' ? key.slice(key.indexOf(' ') + 1) : null
