// Parses one run of `///` lines into annotations and a description.

import type { Comment } from '../source/scan.ts'
import { didYouMean, nearestName } from '../suggestions.ts'
import type { Diagnostic, Location } from '../types.ts'
import {
  ANNOTATION_NAMES,
  ANNOTATIONS,
  type AnnotationDefinition,
  type AnnotationName,
  isAnnotationName,
} from './catalog.ts'
import { DocComment } from './doc-comment.ts'
import { AnnotationError } from './error.ts'
import { type AnnotationArguments, endOfArguments, parseArguments } from './literals.ts'
import { ANNOTATION_START, findMalformedAnnotations } from './malformed.ts'

export function parseDocComment(lines: readonly Comment[], errors: Diagnostic[]): DocComment {
  const text = lines.map((line) => line.text).join('\n')
  const locate = (offset: number): Location => (lines[text.slice(0, offset).split('\n').length - 1] as Comment).location
  const annotations: { name: AnnotationName; args: object; location: Location }[] = []
  let prose = ''
  let consumed = 0
  const takeProse = (end: number): void => {
    const part = text.slice(consumed, end)
    for (const { offset, ...problem } of findMalformedAnnotations(part))
      errors.push({ location: locate(consumed + offset), ...problem })
    prose += part
  }

  for (const { 0: start, 1: name = '', index } of text.matchAll(ANNOTATION_START)) {
    if (index < consumed) continue
    takeProse(index)
    prose += GAP
    consumed = index + start.length
    const location = locate(index)
    try {
      const open = consumed + (/^[ \t]*/.exec(text.slice(consumed))?.[0].length ?? 0)
      if (text[open] === '(') consumed = endOfArguments(text, open)
      if (!isAnnotationName(name))
        throw new AnnotationError(
          'there is no such annotation.',
          `Did you mean @api.${nearestName(name, ANNOTATION_NAMES)}?`,
        )
      const given = consumed > open ? parseArguments(text.slice(open, consumed)) : { named: new Map() }
      rejectStrayArguments(ANNOTATIONS[name], text.slice(consumed))
      if (name === 'allow') rejectLeadingText(prose)
      annotations.push({ name, args: bindArguments(ANNOTATIONS[name], given), location })
    } catch (error) {
      if (!(error instanceof AnnotationError)) throw error
      errors.push({ location, message: `@api.${name}: ${error.message}`, hint: error.hint })
    }
  }
  takeProse(text.length)
  return new DocComment(annotations, descriptionOf(prose))
}

/** Marks where an annotation was, so that its line is dropped from the description while a blank line between paragraphs stays. */
const GAP = '\0'

function descriptionOf(prose: string): string | undefined {
  const lines = prose.split('\n').flatMap((line) => {
    const rest = line.replaceAll(GAP, '').replace(/^ /, '').trimEnd()
    return line.includes(GAP) && /^[\s,.;]*$/.test(rest) ? [] : [rest]
  })
  return lines.join('\n').trim() || undefined
}

/** `allow(read), role: admin)` must not be accepted as `allow(read)`. */
function rejectStrayArguments({ takes }: AnnotationDefinition, rest: string): void {
  const key = /^[\s,(]*(\w+)\s*:/.exec(rest)?.[1]
  if (/^[ \t,]*[)\]}{[]|^[.:=]\S|^[ \t]*=/.test(rest) || (key !== undefined && Object.hasOwn(takes, key)))
    throw new AnnotationError(
      'what follows it looks like a part of it.',
      'Put all of its arguments inside one pair of ( ).',
    )
}

/** A rule that is quoted in a sentence, or commented out behind `/// //`, must grant nothing. */
function rejectLeadingText(prose: string): void {
  const line = prose.slice(prose.lastIndexOf('\n') + 1)
  if (/[^\s,]/.test(line.replaceAll(GAP, '')))
    throw new AnnotationError(
      'other text stands before it on its line.',
      'Start a /// line with the rule, or delete it.',
    )
}

/** Checks the given arguments against the definition, and reads each by its type. */
function bindArguments(
  { takes }: AnnotationDefinition,
  { first, named }: AnnotationArguments,
): Record<string, unknown> {
  const keys = Object.keys(takes).filter((key) => key !== 'first')
  for (const key of named.keys())
    if (!keys.includes(key)) throw new AnnotationError(`it has no argument "${key}".`, didYouMean(key, keys))
  if (first !== undefined && !takes.first)
    throw keys.length > 0
      ? new AnnotationError('each of its arguments needs a name.', `It takes ${keys.map((key) => `${key}:`).join(' ')}`)
      : new AnnotationError('it takes no argument.', 'Remove the parentheses and what they hold.')

  const args: Record<string, unknown> = {}
  for (const [key, type] of Object.entries(takes)) {
    const given = key === 'first' ? first : named.get(key)
    const label = key === 'first' ? 'its first argument' : `the argument "${key}"`
    if (given === undefined) {
      if (type.required) throw new AnnotationError(`${label} is missing.`, `Give ${type.expects}.`)
      continue
    }
    args[key] = type.read(given)
    if (args[key] === undefined)
      throw new AnnotationError(`${label} has the wrong kind of value.`, `Give ${type.expects}.`)
  }
  return args
}
