// Turns what `scan` finds in a file into a `Document` that can be edited and printed back.
import { SetupError } from '../../model/errors.ts'
import { type Block, type ScannedFile, type SchemaStatement, scan } from '../../model/source/scan.ts'
import { depthChange, type Token, tokenEnd } from '../../model/source/tokens.ts'
import { plainLines } from '../../model/text.ts'
import type { Document, DocumentBlock, DocumentMember } from './document.ts'

const KEYWORDS = new Set(['model', 'view', 'enum', 'type', 'datasource', 'generator'])

/** Throws for a file that could not be printed back without loss. */
export function readDocument(text: string, file = 'The existing file'): Document {
  const scanned = scan(file, plainLines(text))
  const line = firstInvalidLine(scanned)
  if (line !== undefined)
    throw new SetupError(
      `${file} is not a Prisma schema (see its line ${line}), so it was left as it is. Mend it, or write to another file.`,
    )
  // A comment beside a closing brace moves to the line below it.
  const commentAfter = (block: Block | undefined): string[] => nonEmpty(block?.closingLine?.comment)
  const blocks = scanned.blocks.map((block, index) =>
    toBlock(scanned.text, block, commentAfter(scanned.blocks[index - 1])),
  )
  return { blocks, closingLines: [...commentAfter(scanned.blocks.at(-1)), ...scanned.trailingLines] }
}

const nonEmpty = (comment: string | undefined): string[] => (comment ? [comment] : [])

function firstInvalidLine({ blocks, firstStrayLine }: ScannedFile): number | undefined {
  const inBlocks = blocks.map((block, index) => invalidLineOf(block, blocks[index - 1]))
  const lines = [firstStrayLine, ...inBlocks].filter((line) => line !== undefined)
  return lines.length > 0 ? Math.min(...lines) : undefined
}

/** A header and a closing brace each need a line of their own. */
function invalidLineOf(block: Block, previous: Block | undefined): number | undefined {
  const { sourceLine, closingLine, statements, location } = block
  const sharesLine = [previous?.closingLine, statements[0]?.sourceLine, closingLine].includes(sourceLine)
  if (!block.hasValidHeader || !KEYWORDS.has(block.keyword) || sharesLine) return location.line
  // A header inside a block means that a closing brace is missing.
  const isHeader = ({ name, tokens }: SchemaStatement): boolean => KEYWORDS.has(name) && tokens[2]?.text === '{'
  const invalid = statements.find((statement) => isHeader(statement) || statement.sourceLine === closingLine)
  if (!statements.every((statement) => isHeader(statement) || hasMatchingBrackets(statement))) return location.line
  return invalid?.location.line ?? (closingLine ? undefined : location.line)
}

function hasMatchingBrackets({ tokens }: SchemaStatement): boolean {
  const open: string[] = []
  for (const token of tokens) {
    if (depthChange(token) > 0) open.push(token.text)
    else if (depthChange(token) < 0 && !['()', '[]', '{}'].includes(open.pop() + token.text)) return false
  }
  return open.length === 0
}

function toBlock(text: string, block: Block, linesBefore: readonly string[]): DocumentBlock {
  const { keyword, name, sourceLine, statements, closingLine } = block
  // A comment beside the opening brace moves below it, where `///` would make it the first member's description.
  const moved = nonEmpty(sourceLine.comment.replace(/^\/\/\//, '//'))
  return {
    linesAbove: [...linesBefore, ...sourceLine.above],
    keyword,
    name,
    members: statements.map((statement, index) => toMember(text, statement, index === 0 ? moved : [])),
    closingLines: [...(statements.length === 0 ? moved : []), ...(closingLine?.above ?? [])],
  }
}

function toMember(
  text: string,
  { tokens, sourceLine }: SchemaStatement,
  linesBefore: readonly string[],
): DocumentMember {
  const [[name, ...type] = [], ...attributes] = splitAtAttributes(tokens)
  return {
    linesAbove: [...linesBefore, ...sourceLine.above],
    name: name?.text ?? '',
    type: sourceOf(text, type),
    attributes: attributes.map((attribute) => sourceOf(text, attribute)),
    trailingComment: sourceLine.comment,
  }
}

/** The tokens before the first attribute, and then those of each attribute. */
function splitAtAttributes(tokens: readonly Token[]): Token[][] {
  const groups: Token[][] = [[]]
  let depth = 0
  for (const token of tokens) {
    if (depth === 0 && token.text.startsWith('@')) groups.push([])
    groups.at(-1)?.push(token)
    depth += depthChange(token)
  }
  return groups
}

/** The tokens as they were written, but on one line and without the comments between them. */
function sourceOf(text: string, tokens: readonly Token[]): string {
  const pieces = tokens.map((token, index) => {
    const gap = text.slice(tokenEnd(token), tokens[index + 1]?.start ?? tokenEnd(token))
    return text.slice(token.start, tokenEnd(token)) + (gap.trim() ? ' ' : gap.replaceAll('\n', ' '))
  })
  return pieces.join('')
}
