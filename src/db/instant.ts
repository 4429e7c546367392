// Instants as ISO 8601 text in UTC, to the microsecond, which a Date cannot hold.

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:Z|([+-])(\d\d)(?::?(\d\d)(?::(\d\d))?)?)?)?$/i

/** `2024-05-01T10:00:00.000Z`, with six digits where microseconds are set; undefined for anything but an instant. */
export function parseInstant(text: string, belowMicroseconds: 'refuse' | 'cut' = 'refuse'): string | undefined {
  const match = ISO.exec(text)
  if (!match) return undefined
  const [, year, month, day, hour = '00', minute = '00', second = '00', digits = '', sign, ...zone] = match
  if (belowMicroseconds === 'refuse' && /[1-9]/.test(digits.slice(6))) return undefined
  const local = `${year}-${month}-${day}T${hour}:${minute}:${second}`
  const time = Date.parse(`${local}Z`)
  // Date.parse turns 30 February into 1 March.
  if (Number.isNaN(time) || !new Date(time).toISOString().startsWith(local)) return undefined
  const [hours = 0, minutes = 0, seconds = 0] = zone.map((part) => Number(part ?? 0))
  if (hours > 23 || minutes > 59) return undefined
  const offset = (hours * 3600 + minutes * 60 + seconds) * (sign === '-' ? -1000 : 1000)
  const utc = fromEpoch(time - offset)
  return utc && `${utc.slice(0, 19)}.${fraction(digits)}Z`
}

/** A fraction of a second in three digits, or in six where microseconds are set. */
export function fraction(digits: string): string {
  const micros = digits.slice(0, 6).padEnd(6, '0')
  return micros.endsWith('000') ? micros.slice(0, 3) : micros
}

/** Undefined outside the years 1 to 9999, which both databases and ISO 8601 agree on. */
export function fromEpoch(milliseconds: number): string | undefined {
  const inRange = milliseconds >= -62135596800000 && milliseconds <= 253402300799999
  return inRange ? new Date(milliseconds).toISOString() : undefined
}

export const toMicroseconds = (instant: string): bigint =>
  BigInt(Date.parse(`${instant.slice(0, 23)}Z`)) * 1000n + BigInt(instant.slice(23, -1) || 0)

export function fromMicroseconds(micros: bigint): string | undefined {
  const rest = ((micros % 1000n) + 1000n) % 1000n
  const instant = fromEpoch(Number((micros - rest) / 1000n))
  return instant && rest > 0n ? `${instant.slice(0, -1)}${String(rest).padStart(3, '0')}Z` : instant
}
