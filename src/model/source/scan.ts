// Heirloom's one parser of Prisma text: it finds blocks, statements and comments, and accepts any input.
// Prisma's own parser validates the schema, but gives no positions and drops the comments that it cannot attach.
import type { Location } from '../types.ts'
import { depthChange, type Token, tokenEnd, tokenizePrisma } from './tokens.ts'

export type { Token }

export interface Comment {
  /** `///`, `//` or a block comment. */
  readonly style: 'doc' | 'plain' | 'block'
  /** Without the comment's delimiters. */
  readonly text: string
  readonly location: Location
}

/**
 * A line of code with the comments around it as they were written, so that the file can be printed back.
 * It continues while a bracket is open. Whatever stands on one line shares one of these objects.
 */
export interface SourceLine {
  /** The lines between the previous code and this one: comments, and `''` for a blank line. */
  readonly above: string[]
  /** The comments on the line itself, joined. */
  comment: string
}

/** A field, an enum value, a setting or a `@@` line. */
export interface SchemaStatement {
  /** The text of its first token. */
  readonly name: string
  readonly tokens: Token[]
  /** Those directly above it and beside it. */
  readonly comments: Comment[]
  readonly location: Location
  readonly sourceLine: SourceLine
}

export interface Block {
  readonly keyword: string
  readonly name: string
  readonly statements: SchemaStatement[]
  readonly comments: Comment[]
  readonly location: Location
  /** Whether the header is exactly `keyword name {`, on one line. */
  readonly hasValidHeader: boolean
  /** The line of the opening brace. */
  readonly sourceLine: SourceLine
  /** The offset of the keyword. */
  readonly start: number
  /** The offset after the closing brace. Undefined if the block is never closed, as is `closingLine`. */
  end?: number
  closingLine?: SourceLine
}

export interface ScannedFile {
  readonly file: string
  readonly text: string
  readonly blocks: readonly Block[]
  /** Runs of comments that are neither directly above nor beside a block or statement. */
  readonly detachedComments: readonly (readonly Comment[])[]
  /** The lines after the last code, as in `SourceLine.above`. */
  readonly trailingLines: readonly string[]
  /** The first line with code outside any block, or with a block comment that is never closed. */
  readonly firstStrayLine?: number
}

export function scan(file: string, text: string): ScannedFile {
  const scanner = new Scanner(file, text)
  for (const token of tokenizePrisma(text)) scanner.read(token)
  return scanner.finish()
}

export const hasToken = (statement: SchemaStatement, text: string): boolean =>
  statement.tokens.some((token) => token.text === text)

class Scanner {
  private readonly blocks: Block[] = []
  private readonly detachedComments: Comment[][] = []
  private firstStrayLine?: number
  private line = 1
  private lineContent: 'nothing' | 'comment' | 'code' = 'nothing'
  private sourceLine: SourceLine = { above: [], comment: '' }
  private sourceLineHasCode = false
  /** They belong to the next statement, unless a blank line comes first. */
  private pendingComments: Comment[] = []
  private block?: Block
  /** Outside a block, it collects the header of the next one. */
  private statement?: SchemaStatement
  private depth = 0

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {}

  read(token: Token): void {
    if (token.text === '\n') this.endLine()
    else if (/^\/[/*]/.test(token.text)) this.readComment(token)
    else this.readCode(token)
  }

  finish(): ScannedFile {
    this.detachComments()
    this.endSourceLine()
    if (!this.block && this.statement) this.markStray(this.statement.location.line)
    const { file, text, blocks, detachedComments, firstStrayLine } = this
    return { file, text, blocks, detachedComments, firstStrayLine, trailingLines: this.sourceLine.above }
  }

  private get location(): Location {
    return { file: this.file, line: this.line }
  }

  private markStray(line: number): void {
    this.firstStrayLine = Math.min(line, this.firstStrayLine ?? line)
  }

  private detachComments(): void {
    if (this.pendingComments.length > 0) this.detachedComments.push(this.pendingComments)
    this.pendingComments = []
  }

  private endLine(): void {
    if (this.lineContent === 'nothing') this.detachComments()
    if (this.depth === 0) this.endSourceLine()
    if (this.depth === 0 && this.block) this.statement = undefined
    this.lineContent = 'nothing'
    this.line++
  }

  private endSourceLine(): void {
    const { above, comment } = this.sourceLine
    if (!this.sourceLineHasCode) above.push(comment)
    this.sourceLine = { above: this.sourceLineHasCode ? [] : above, comment: '' }
    this.sourceLineHasCode = false
  }

  private readComment(token: Token): void {
    const source = token.text
    const style = source.startsWith('///') ? 'doc' : source.startsWith('//') ? 'plain' : 'block'
    const text = style === 'block' ? source.slice(2).replace(/\*\/$/, '') : source.replace(/^\/+/, '')
    const comment: Comment = { style, text, location: this.location }
    if (style === 'block' && !source.endsWith('*/')) this.markStray(this.line)
    if (this.statement) this.statement.comments.push(comment)
    else if (this.lineContent === 'code') this.detachedComments.push([comment])
    else this.pendingComments.push(comment)
    this.sourceLine.comment += this.text.slice(token.start, tokenEnd(token))
    if (this.lineContent === 'nothing') this.lineContent = 'comment'
    this.line += source.split('\n').length - 1
  }

  private readCode(token: Token): void {
    this.lineContent = 'code'
    this.sourceLineHasCode = true
    if (token.text === '{' && !this.block) this.openBlock()
    else if (token.text === '}' && this.depth === 0) this.closeBlock(token)
    else this.extendStatement(token)
  }

  private extendStatement(token: Token): void {
    if (!this.statement) {
      const { pendingComments: comments, location, sourceLine } = this
      this.statement = { name: token.text, tokens: [], comments, location, sourceLine }
      this.pendingComments = []
      this.block?.statements.push(this.statement)
    }
    this.statement.tokens.push(token)
    this.depth = Math.max(0, this.depth + depthChange(token))
  }

  private openBlock(): void {
    const { tokens = [], comments = [], location = this.location, sourceLine } = this.statement ?? {}
    const [keyword, name] = tokens
    this.block = {
      keyword: keyword?.text ?? '',
      name: name?.text ?? '',
      statements: [],
      comments,
      location,
      hasValidHeader: tokens.length === 2 && sourceLine === this.sourceLine,
      sourceLine: this.sourceLine,
      start: keyword?.start ?? 0,
    }
    this.blocks.push(this.block)
    this.statement = undefined
  }

  private closeBlock(token: Token): void {
    this.detachComments()
    if (this.block) {
      this.block.end = tokenEnd(token)
      this.block.closingLine = this.sourceLine
    } else this.markStray(this.statement?.location.line ?? this.line)
    this.block = undefined
    this.statement = undefined
  }
}
