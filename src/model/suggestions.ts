import { distance } from 'fastest-levenshtein'

/** The name with the smallest edit distance from `word`, ignoring case. */
export function nearestName(word: string, names: Iterable<string>): string | undefined {
  let best: string | undefined
  let fewestEdits = Number.POSITIVE_INFINITY
  for (const name of names) {
    const edits = distance(word.toLowerCase(), name.toLowerCase())
    if (edits < fewestEdits) [best, fewestEdits] = [name, edits]
  }
  return best
}

/** A hint that offers the nearest of `names`, or `otherwise` where there are none. */
export function didYouMean(word: string, names: Iterable<string>, otherwise = 'Remove it.'): string {
  const name = nearestName(word, names)
  return name === undefined ? otherwise : `Did you mean ${name}?`
}
