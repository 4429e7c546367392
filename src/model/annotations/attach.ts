// Attaches each annotation to the declaration that it is written on, and rejects those that are on none.
import type { Block, Comment, ScannedFile, SchemaStatement } from '../source/scan.ts'
import type { Diagnostic, Location } from '../types.ts'
import { ANNOTATIONS, type AnnotationDefinition, type DeclarationKind } from './catalog.ts'
import { DocComment } from './doc-comment.ts'
import { ANNOTATION_START, findMalformedAnnotations } from './malformed.ts'
import { parseDocComment } from './parse.ts'

/** A field or an enum value. */
export interface DeclaredMember {
  readonly statement: SchemaStatement
  readonly kind: DeclarationKind
  readonly doc: DocComment
}

/** A model, view or enum as it is written, ignored fields included. */
export interface Declaration {
  readonly block: Block
  readonly doc: DocComment
  readonly members: ReadonlyMap<string, DeclaredMember>
}

const KIND_LABELS: Record<DeclarationKind, string> = {
  model: 'a model',
  scalar: 'a stored field',
  toOne: 'a to-one relation',
  list: 'a list relation',
  enum: 'an enum',
  enumValue: 'an enum value',
}

const ATTACH_HINT = 'Put it on a /// line directly above its model or field, with no blank line between.'

export function readDeclarations(files: readonly ScannedFile[], errors: Diagnostic[]): Map<string, Declaration> {
  const blocks = files.flatMap((file) => file.blocks)
  const models = new Set(blocks.filter(isModel).map((block) => block.name))
  const declarations = new Map<string, Declaration>()
  const rejectDetached = (comments: readonly Comment[]): void =>
    rejectAnnotationsIn(comments, 'is attached to nothing.', ATTACH_HINT, errors)

  for (const run of files.flatMap((file) => file.detachedComments)) rejectDetached(run)
  for (const block of blocks) {
    if (!isModel(block) && block.keyword !== 'enum') {
      for (const { comments } of [block, ...block.statements]) rejectDetached(comments)
      continue
    }
    const members = new Map<string, DeclaredMember>()
    for (const statement of block.statements) {
      const kind = isModel(block) ? fieldKind(statement, models) : 'enumValue'
      if (statement.name.startsWith('@@')) rejectDetached(statement.comments)
      else members.set(statement.name, { statement, kind, doc: readDocComment(statement.comments, kind, errors) })
    }
    const doc = readDocComment(block.comments, isModel(block) ? 'model' : 'enum', errors)
    declarations.set(block.name, { block, doc, members })
  }
  return declarations
}

const isModel = (block: Block): boolean => block.keyword === 'model' || block.keyword === 'view'

function fieldKind({ tokens: [, type, arity] }: SchemaStatement, models: ReadonlySet<string>): DeclarationKind {
  if (!models.has(type?.text ?? '')) return 'scalar'
  return arity?.text === '[' ? 'list' : 'toOne'
}

function readDocComment(comments: readonly Comment[], kind: DeclarationKind, errors: Diagnostic[]): DocComment {
  if (comments.length === 0) return DocComment.NONE
  const others = comments.filter((comment) => comment.style !== 'doc')
  rejectAnnotationsIn(
    others,
    'is in a plain comment, where it has no effect.',
    'Start the line with ///, or delete it.',
    errors,
  )

  const lines = comments.filter((comment) => comment.style === 'doc')
  const { annotations, description } = parseDocComment(lines, errors)
  const seen = new Set<string>()
  const valid = annotations.filter(({ name, location }) => {
    const { on, repeats }: AnnotationDefinition = ANNOTATIONS[name]
    const report = (message: string, hint: string): false => {
      errors.push({ location, message: `@api.${name}: ${message}`, hint })
      return false
    }
    if (!on.includes(kind))
      return report(
        `it cannot stand on ${KIND_LABELS[kind]}.`,
        `Move it to ${on.map((allowed) => KIND_LABELS[allowed]).join(' or ')}.`,
      )
    if (seen.has(name) && !repeats) return report('it may not repeat.', 'Keep one of them.')
    seen.add(name)
    return true
  })
  return new DocComment(valid, description ?? blockDescription(others))
}

/** Prisma also takes a block comment that starts with two asterisks for a description. */
function blockDescription(comments: readonly Comment[]): string | undefined {
  const text = comments.find((comment) => comment.style === 'block' && comment.text.startsWith('*'))?.text
  return text?.replace(/^[ \t]*\*? ?/gm, '').trim() || undefined
}

function rejectAnnotationsIn(comments: readonly Comment[], problem: string, hint: string, errors: Diagnostic[]): void {
  for (const { text, location } of comments) {
    text.split('\n').forEach((line, below) => {
      const at: Location = { file: location.file, line: location.line + below }
      const marks = [...line.matchAll(ANNOTATION_START)]
      for (const [mark] of marks) errors.push({ location: at, message: `${mark} ${problem}`, hint })
      if (marks.length === 0)
        for (const { message } of findMalformedAnnotations(line))
          errors.push({ location: at, message, hint: ATTACH_HINT })
    })
  }
}
