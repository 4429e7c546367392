/** Reads a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return plainLines(decode(bytes))
}

/** Drops a byte-order mark and ends every line with `\n`. */
export function plainLines(text: string): string {
  return text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')
}

/** The first line, from 1, whose code page `decodeText` has to guess. */
export function firstGuessedLine(bytes: Uint8Array): number | undefined {
  if (wideEncoding(bytes) || utf8(bytes) !== undefined) return undefined
  return byteLines(bytes).findIndex((line) => utf8(line) === undefined) + 1
}

function decode(bytes: Uint8Array): string {
  const wide = wideEncoding(bytes)
  if (wide) return new TextDecoder(wide).decode(bytes)
  // Line by line, so that one comment pasted from a legacy editor leaves the other lines' UTF-8 intact.
  return utf8(bytes) ?? byteLines(bytes).map(decodeLine).join('\n')
}

function byteLines(bytes: Uint8Array): Uint8Array[] {
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .replace(/^\xEF\xBB\xBF/, '')
    .split('\n')
  return lines.map((line) => Buffer.from(line, 'latin1'))
}

const decodeLine = (bytes: Uint8Array): string => utf8(bytes) ?? new TextDecoder('windows-1252').decode(bytes)

function utf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}

function wideEncoding(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  // With no mark, the zero half of each ASCII character tells the byte order.
  let even = 0
  let mismatch = 0
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at + 1)) {
    if (at % 2 === 0) even++
    else mismatch++
  }
  if (Math.max(even, mismatch) * 10 <= bytes.length) return undefined
  return mismatch > even ? 'utf-16le' : 'utf-16be'
}
