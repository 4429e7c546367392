import { RowSkipped } from '../errors.ts'

/** Runs a task for each item, side by side, and gives the results of those whose rows the database did not skip. */
export async function forEachRow<Item, Result>(
  items: readonly Item[],
  task: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results = await Promise.all(
    items.map(async (item, index): Promise<Result[]> => {
      try {
        return [await task(item, index)]
      } catch (error) {
        if (error instanceof RowSkipped) return []
        throw error
      }
    }),
  )
  return results.flat()
}
