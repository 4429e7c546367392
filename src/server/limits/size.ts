const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null

/** About the length of a value's JSON, with shared parts counted each time. It stops counting once past `limit`. */
export function sizeOf(value: unknown, limit: number): number {
  if (typeof value === 'string') return value.length + 3
  if (!isObject(value)) return 2
  if (ArrayBuffer.isView(value)) return value.byteLength
  let size = 2
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && size <= limit; index++) size += sizeOf(value[index], limit - size)
    return size
  }
  for (const key in value) {
    size += key.length + 3 + sizeOf(value[key], limit - size)
    if (size > limit) break
  }
  return size
}
