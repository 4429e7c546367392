// Finds text that was meant as an annotation but is mistyped. Ignoring it could expose what it was meant to protect.
import { distance } from 'fastest-levenshtein'
import { nearestName } from '../suggestions.ts'
import { ANNOTATION_NAMES } from './catalog.ts'

/** `@api.name`, unless it follows a letter, as in an email address. */
export const ANNOTATION_START = /(?<![\p{L}\p{N}_@])@api\.(\w+)/gu

export interface MalformedAnnotation {
  readonly offset: number
  readonly message: string
  readonly hint: string
}

/**
 * Losing one of these exposes or destroys data, so they are matched more loosely.
 * A near miss of any other name might belong to another tool.
 */
const PROTECTIVE = ['hidden', 'allow', 'readonly', 'immutable', 'softDelete', 'changeLog']

const PATTERNS: readonly (readonly [RegExp, readonly string[]])[] = [
  // @API.hidden, @ api.hidden, @api hidden, @api:hidden, @@api.hidden
  [/(?<![\p{L}\p{N}_])[@＠]+[ \t.]*api[\s.,:;/\\_(-]+(\w+)/giu, ANNOTATION_NAMES],
  // @apihidden
  [/[@＠]api(\w+)/giu, PROTECTIVE],
  // api.hidden, #api.hidden, secret@api.hidden
  [/(?<![\w./-])api\.(\w+)(?![\w-]|\.\w)/giu, PROTECTIVE],
  // @aip.hidden, @ap.hidden, @apii.hidden
  [/[@＠](?:[api]{2,4}|\wpi|a\wi|ap\w|\wapi|api\w)\.(\w+)(?![\w-]|\.\w)/giu, PROTECTIVE],
]

export function findMalformedAnnotations(prose: string): MalformedAnnotation[] {
  const malformed = new Map<number, MalformedAnnotation>()
  for (const [pattern, names] of PATTERNS) {
    for (const { 0: found, 1: word = '', index } of prose.matchAll(pattern)) {
      const name = nearestName(word, names) ?? ''
      const end = index + found.length
      const tolerance = PROTECTIVE.includes(name) ? 1 : 0
      if (malformed.has(end) || distance(word.toLowerCase(), name.toLowerCase()) > tolerance) continue
      const message = `"${found.replace(/\s+/g, ' ')}" looks like an annotation, but would have no effect.`
      malformed.set(end, { offset: index, message, hint: `Write @api.${name}, or reword the comment.` })
    }
  }
  return [...malformed.values()]
}
