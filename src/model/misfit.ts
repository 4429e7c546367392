import { distance } from 'fastest-levenshtein'

/** Abandons one annotation. The compiler reports it at that annotation's line and goes on. */
export class AnnotationError extends Error {
  constructor(
    message: string,
    readonly hint: string,
  ) {
    super(message)
  }
}

export function nearest(word: string, names: Iterable<string>): string | undefined {
  let best: string | undefined
  let least = Number.POSITIVE_INFINITY
  for (const name of names) {
    const apart = distance(word.toLowerCase(), name.toLowerCase())
    if (apart < least) [best, least] = [name, apart]
  }
  return best
}

/** A hint that offers the nearest of `names`, or `otherwise` where there are none. */
export function didYouMean(word: string, names: Iterable<string>, otherwise = 'Remove it.'): string {
  const name = nearest(word, names)
  return name === undefined ? otherwise : `Did you mean ${name}?`
}
