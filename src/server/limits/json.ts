import { parseJson } from '../../db/json.ts'
import { DEFAULT_LIMITS, inputTooDeep, type Limits, limitExceeded } from './limits.ts'

const OBJECTS_PER_ROW = 10

/** Parses a request's JSON with its numbers exact, having refused what would exhaust the stack or the heap. */
export function parseBoundedJson(text: string, limits: Limits): unknown {
  // Each level of an input may be a list and an object, and the request wraps it in a few more.
  const maxDepth = 2 * limits.inputDepth + 8
  if (text.length > 2 * maxDepth) checkStructure(text, maxDepth, limits)
  return parseJson(text)
}

function checkStructure(text: string, maxDepth: number, limits: Limits): void {
  const maxObjects = OBJECTS_PER_ROW * Math.max(limits.inputRows, DEFAULT_LIMITS.inputRows)
  let objects = 0
  let depth = 0
  let quoted = false
  for (let index = 0; index < text.length; index++) {
    const char = text[index]
    if (quoted) {
      if (char === '\\') index++
      else if (char === '"') quoted = false
    } else if (char === '"') quoted = true
    else if (char === '}' || char === ']') depth--
    else if (char === '{' || char === '[') {
      if (++depth > maxDepth) throw inputTooDeep(limits)
      if (++objects > maxObjects)
        throw limitExceeded(`The request has more than ${maxObjects} objects and lists. Split it.`)
    }
  }
}
