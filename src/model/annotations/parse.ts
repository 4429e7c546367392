// One run of `///` lines, to annotations and a description.
import { AnnotationError, didYouMean, nearest } from '../misfit.ts'
import type { Comment } from '../source/scan.ts'
import type { Diagnostic, Location } from '../types.ts'
import { ANNOTATION_NAMES, type AnnotationName, CATALOG, type Definition, isAnnotationName } from './catalog.ts'
import { type Arguments, endOfArguments, parseArguments } from './literals.ts'
import { Notes } from './notes.ts'
import { findSlips, MARK } from './slips.ts'

export function parseNotes(lines: readonly Comment[], errors: Diagnostic[]): Notes {
  const text = lines.map((line) => line.text).join('\n')
  const locate = (offset: number): Location => (lines[text.slice(0, offset).split('\n').length - 1] as Comment).location
  const annotations: { name: AnnotationName; args: object; location: Location }[] = []
  let prose = ''
  let done = 0
  const takeProse = (end: number): void => {
    const part = text.slice(done, end)
    for (const { offset, ...slip } of findSlips(part)) errors.push({ location: locate(done + offset), ...slip })
    prose += part
  }

  for (const { 0: mark, 1: name = '', index } of text.matchAll(MARK)) {
    if (index < done) continue
    takeProse(index)
    prose += GAP
    done = index + mark.length
    const location = locate(index)
    try {
      const open = done + (/^[ \t]*/.exec(text.slice(done))?.[0].length ?? 0)
      if (text[open] === '(') done = endOfArguments(text, open)
      if (!isAnnotationName(name))
        throw new AnnotationError(
          'there is no such annotation.',
          `Did you mean @api.${nearest(name, ANNOTATION_NAMES)}?`,
        )
      const given = done > open ? parseArguments(text.slice(open, done)) : { named: new Map() }
      refuseStrayArguments(CATALOG[name], text.slice(done))
      if (name === 'allow') refuseLeadingText(prose)
      annotations.push({ name, args: bind(CATALOG[name], given), location })
    } catch (error) {
      if (!(error instanceof AnnotationError)) throw error
      errors.push({ location, message: `@api.${name}: ${error.message}`, hint: error.hint })
    }
  }
  takeProse(text.length)
  return new Notes(annotations, describe(prose))
}

/** Stands where an annotation was, so that its line goes while a blank line between paragraphs stays. */
const GAP = '\0'

function describe(prose: string): string | undefined {
  const lines = prose.split('\n').flatMap((line) => {
    const rest = line.replaceAll(GAP, '').replace(/^ /, '').trimEnd()
    return line.includes(GAP) && /^[\s,.;]*$/.test(rest) ? [] : [rest]
  })
  return lines.join('\n').trim() || undefined
}

/** `allow(read), role: admin)` must not pass for `allow(read)`. */
function refuseStrayArguments({ takes }: Definition, rest: string): void {
  const key = /^[\s,(]*(\w+)\s*:/.exec(rest)?.[1]
  if (/^[ \t,]*[)\]}{[]|^[.:=]\S|^[ \t]*=/.test(rest) || (key !== undefined && Object.hasOwn(takes, key)))
    throw new AnnotationError(
      'what follows it looks like a part of it.',
      'Put all of its arguments inside one pair of ( ).',
    )
}

/** A rule that is quoted in a sentence, or commented out behind `/// //`, must grant nothing. */
function refuseLeadingText(prose: string): void {
  const line = prose.slice(prose.lastIndexOf('\n') + 1)
  if (/[^\s,]/.test(line.replaceAll(GAP, '')))
    throw new AnnotationError(
      'other text stands before it on its line.',
      'Start a /// line with the rule, or delete it.',
    )
}

function bind({ takes }: Definition, { first, named }: Arguments): Record<string, unknown> {
  const keys = Object.keys(takes).filter((key) => key !== 'first')
  for (const key of named.keys())
    if (!keys.includes(key)) throw new AnnotationError(`it has no argument "${key}".`, didYouMean(key, keys))
  if (first !== undefined && !takes.first)
    throw keys.length > 0
      ? new AnnotationError('each of its arguments needs a name.', `It takes ${keys.map((key) => `${key}:`).join(' ')}`)
      : new AnnotationError('it takes no argument.', 'Remove the parentheses and what they hold.')

  const args: Record<string, unknown> = {}
  for (const [key, shape] of Object.entries(takes)) {
    const given = key === 'first' ? first : named.get(key)
    const label = key === 'first' ? 'its first argument' : `the argument "${key}"`
    if (given === undefined) {
      if (shape.required) throw new AnnotationError(`${label} is missing.`, `Give ${shape.expects}.`)
      continue
    }
    args[key] = shape.read(given)
    if (args[key] === undefined)
      throw new AnnotationError(`${label} has the wrong kind of value.`, `Give ${shape.expects}.`)
  }
  return args
}
