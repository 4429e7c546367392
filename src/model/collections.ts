/** Memoizes a function of one object, for as long as that object lives. */
export function cached<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, { readonly value: Value }>()
  return (key) => {
    const entry = cache.get(key)
    if (entry) return entry.value
    const value = compute(key)
    cache.set(key, { value })
    return value
  }
}

export function appendTo<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key)
  if (list) list.push(value)
  else lists.set(key, [value])
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>()
  for (const item of items) {
    const key = keyOf(item)
    const group = groups.get(key)
    if (group) group.push(item)
    else groups.set(key, [item])
  }
  return groups
}

/** Maps concurrently. A task that throws at once rejects the result, and does not keep the others from starting. */

/** Whether two lists without repeats have the same items, in any order. */
export const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item) => b.includes(item))

/** Pairs the items at equal indexes, as far as both lists go. */
export const zipShortest = <A, B extends object>(a: readonly A[], b: readonly B[]): [A, B][] =>
  a.flatMap((item, index): [A, B][] => (b[index] ? [[item, b[index]]] : []))
