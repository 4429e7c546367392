const MAX_BYTES = 63

/** PostgreSQL cuts a name to 63 bytes, at the edge of a character, wherever a statement has it. */
export function truncatedName(name: string): string {
  if (Buffer.byteLength(name) <= MAX_BYTES) return name
  const { read } = new TextEncoder().encodeInto(name, new Uint8Array(MAX_BYTES))
  return name.slice(0, read)
}
