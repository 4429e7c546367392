/** Not recursive, because a long chain of relations would overflow the stack. */
export function deepFreeze<T extends object>(root: T): T {
  const seen = new Set<object>([root])
  for (const value of seen) {
    if (value instanceof RegExp) continue
    Object.freeze(value)
    for (const part of value instanceof Map ? value.values() : Object.values(value))
      if (typeof part === 'object' && part !== null) seen.add(part)
  }
  return root
}
