// The encoding of cursors and node ids: a JSON array in base64url.

/** A page may have thousands of tokens, and allocating a buffer for each would cost more than encoding it. */
const scratch = Buffer.allocUnsafeSlow(3000)

export function packToken(values: readonly unknown[]): string {
  const text = JSON.stringify(values)
  const isShort = text.length * 3 <= scratch.length
  return isShort ? scratch.toString('base64url', 0, scratch.write(text)) : Buffer.from(text).toString('base64url')
}

/** Undefined for anything that `packToken` did not make from plain values. */
export function unpackToken(token: string): unknown[] | undefined {
  try {
    const values: unknown = JSON.parse(Buffer.from(token, 'base64url').toString())
    const flat = Array.isArray(values) && values.every((value) => value === null || typeof value !== 'object')
    return flat && packToken(values) === token ? values : undefined
  } catch {
    return undefined
  }
}
