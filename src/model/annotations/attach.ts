// Gives each annotation to the declaration that it stands on, and refuses those that stand on nothing.
import type { Block, Comment, ScannedFile, SchemaStatement } from '../source/scan.ts'
import type { Diagnostic, Location } from '../types.ts'
import { CATALOG, type Definition, type Place } from './catalog.ts'
import { Notes } from './notes.ts'
import { parseNotes } from './parse.ts'
import { findSlips, MARK } from './slips.ts'

export interface Member {
  readonly statement: SchemaStatement
  readonly place: Place
  readonly notes: Notes
}

/** A model, view or enum as it is written, ignored fields included. */
export interface Declaration {
  readonly block: Block
  readonly notes: Notes
  readonly members: ReadonlyMap<string, Member>
}

const PLACES: Record<Place, string> = {
  model: 'a model',
  scalar: 'a stored field',
  toOne: 'a to-one relation',
  list: 'a list relation',
  enum: 'an enum',
  enumValue: 'an enum value',
}

const LOOSE = 'Put it on a /// line directly above its model or field, with no blank line between.'

export function readDeclarations(outlines: readonly ScannedFile[], errors: Diagnostic[]): Map<string, Declaration> {
  const blocks = outlines.flatMap((outline) => outline.blocks)
  const models = new Set(blocks.filter(isModel).map((block) => block.name))
  const declarations = new Map<string, Declaration>()
  const refuse = (comments: readonly Comment[]): void => refuseAll(comments, 'is attached to nothing.', LOOSE, errors)

  for (const run of outlines.flatMap((outline) => outline.detachedComments)) refuse(run)
  for (const block of blocks) {
    if (!isModel(block) && block.keyword !== 'enum') {
      for (const { comments } of [block, ...block.statements]) refuse(comments)
      continue
    }
    const members = new Map<string, Member>()
    for (const statement of block.statements) {
      const place = isModel(block) ? placeOf(statement, models) : 'enumValue'
      if (statement.name.startsWith('@@')) refuse(statement.comments)
      else members.set(statement.name, { statement, place, notes: notesOn(statement.comments, place, errors) })
    }
    const notes = notesOn(block.comments, isModel(block) ? 'model' : 'enum', errors)
    declarations.set(block.name, { block, notes, members })
  }
  return declarations
}

const isModel = (block: Block): boolean => block.keyword === 'model' || block.keyword === 'view'

function placeOf({ tokens: [, type, arity] }: SchemaStatement, models: ReadonlySet<string>): Place {
  if (!models.has(type?.text ?? '')) return 'scalar'
  return arity?.text === '[' ? 'list' : 'toOne'
}

function notesOn(comments: readonly Comment[], place: Place, errors: Diagnostic[]): Notes {
  if (comments.length === 0) return Notes.NONE
  const others = comments.filter((comment) => comment.style !== 'doc')
  refuseAll(others, 'is in a plain comment, where it has no effect.', 'Start the line with ///, or delete it.', errors)

  const lines = comments.filter((comment) => comment.style === 'doc')
  const { annotations, description } = parseNotes(lines, errors)
  const seen = new Set<string>()
  const fitting = annotations.filter(({ name, location }) => {
    const { on, repeats }: Definition = CATALOG[name]
    const report = (message: string, hint: string): false => {
      errors.push({ location, message: `@api.${name}: ${message}`, hint })
      return false
    }
    if (!on.includes(place))
      return report(`it cannot stand on ${PLACES[place]}.`, `Move it to ${on.map((fit) => PLACES[fit]).join(' or ')}.`)
    if (seen.has(name) && !repeats) return report('it may not repeat.', 'Keep one of them.')
    seen.add(name)
    return true
  })
  return new Notes(fitting, description ?? blockDescription(others))
}

function blockDescription(comments: readonly Comment[]): string | undefined {
  const text = comments.find((comment) => comment.style === 'block' && comment.text.startsWith('*'))?.text
  return text?.replace(/^[ \t]*\*? ?/gm, '').trim() || undefined
}

function refuseAll(comments: readonly Comment[], fault: string, hint: string, errors: Diagnostic[]): void {
  for (const { text, location } of comments) {
    text.split('\n').forEach((line, below) => {
      const at: Location = { file: location.file, line: location.line + below }
      const marks = [...line.matchAll(MARK)]
      for (const [mark] of marks) errors.push({ location: at, message: `${mark} ${fault}`, hint })
      if (marks.length === 0)
        for (const { message } of findSlips(line)) errors.push({ location: at, message, hint: LOOSE })
    })
  }
}
