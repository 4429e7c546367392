// For lists that are built to match, such as a key's columns and their values. A mismatch is a bug, and throws.

export function itemAt<T>(items: readonly T[], index: number): T {
  const item = items[index]
  if (item === undefined) throw new Error(`A list of ${items.length} has no item ${index}.`)
  return item
}

/** Pairs each item of `left` with the item of `right` at the same index. */
export const zipExact = <A, B>(left: readonly A[], right: readonly B[]): [A, B][] =>
  left.map((item, index) => [item, itemAt(right, index)])
