export function cached<Key extends object, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new WeakMap<Key, Made>()
  return (key) => {
    if (!made.has(key)) made.set(key, make(key))
    return made.get(key) as Made
  }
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

export const each = <T, R>(items: readonly T[], task: (item: T, index: number) => Promise<R>): Promise<R[]> =>
  Promise.all(items.map(async (item, index) => task(item, index)))

/** Whether two lists without repeats have the same items, in any order. */
export const sameItems = <Item>(a: readonly Item[], b: readonly Item[]): boolean =>
  a.length === b.length && a.every((item) => b.includes(item))

/** Pairs the items at equal indexes, as far as both lists go. */
export const zip = <A, B extends object>(a: readonly A[], b: readonly B[]): [A, B][] =>
  a.flatMap((item, index): [A, B][] => (b[index] ? [[item, b[index]]] : []))
