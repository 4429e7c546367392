// The outline of a schema file. Prisma's parser gives no positions, and drops the comments it cannot attach.
import type { Location } from '../types.ts'

export interface Comment {
  /** `///`, `//` or a block comment. */
  readonly style: 'doc' | 'plain' | 'block'
  readonly text: string
  readonly location: Location
}

export interface Token {
  readonly text: string
  readonly start: number
}

/** A field, an enum value, a setting or a `@@` line. */
export interface SchemaStatement {
  readonly name: string
  readonly tokens: Token[]
  readonly comments: Comment[]
  readonly location: Location
}

export interface Block {
  readonly keyword: string
  readonly name: string
  readonly statements: SchemaStatement[]
  readonly comments: Comment[]
  readonly location: Location
  readonly start: number
  /** Absent where the closing brace is. */
  end?: number
}

export interface ScannedFile {
  readonly file: string
  readonly text: string
  readonly blocks: readonly Block[]
  /** Runs of comments that stand above or beside nothing. */
  readonly loose: readonly (readonly Comment[])[]
}

const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|@{0,2}[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.-]*|\n|\S/gu

export function scan(file: string, text: string): ScannedFile {
  const scanner = new Scanner(file)
  // `.` would stop at these separators, which Prisma takes for comment text.
  for (const match of text.replace(/[\u2028\u2029]/g, ' ').matchAll(TOKEN))
    scanner.take({ text: match[0], start: match.index })
  scanner.dropComments()
  return { file, text, blocks: scanner.blocks, loose: scanner.loose }
}

export const hasToken = (statement: SchemaStatement, text: string): boolean =>
  statement.tokens.some((token) => token.text === text)

class Scanner {
  readonly blocks: Block[] = []
  readonly loose: Comment[][] = []
  private line = 1
  private lineHolds: 'nothing' | 'comment' | 'code' = 'nothing'
  private waiting: Comment[] = []
  private block?: Block
  private statement?: SchemaStatement
  private depth = 0

  constructor(private readonly file: string) {}

  take(token: Token): void {
    if (token.text === '\n') this.endLine()
    else if (/^\/[/*]/.test(token.text)) this.comment(token.text)
    else this.code(token)
  }

  dropComments(): void {
    if (this.waiting.length > 0) this.loose.push(this.waiting)
    this.waiting = []
  }

  private get location(): Location {
    return { file: this.file, line: this.line }
  }

  private endLine(): void {
    if (this.lineHolds === 'nothing') this.dropComments()
    if (this.depth === 0 && this.block) this.statement = undefined
    this.lineHolds = 'nothing'
    this.line++
  }

  private comment(source: string): void {
    const style = source.startsWith('///') ? 'doc' : source.startsWith('//') ? 'plain' : 'block'
    const text = style === 'block' ? source.slice(2).replace(/\*\/$/, '') : source.replace(/^\/+/, '')
    const comment: Comment = { style, text, location: this.location }
    if (this.statement) this.statement.comments.push(comment)
    else if (this.lineHolds === 'code') this.loose.push([comment])
    else this.waiting.push(comment)
    if (this.lineHolds === 'nothing') this.lineHolds = 'comment'
    this.line += source.split('\n').length - 1
  }

  private code(token: Token): void {
    this.lineHolds = 'code'
    if (token.text === '{' && !this.block) this.open()
    else if (token.text === '}' && this.depth === 0) this.close(token)
    else this.extend(token)
  }

  private extend(token: Token): void {
    if (!this.statement) {
      this.statement = { name: token.text, tokens: [], comments: this.waiting, location: this.location }
      this.waiting = []
      this.block?.statements.push(this.statement)
    }
    this.statement.tokens.push(token)
    if ('([{'.includes(token.text)) this.depth++
    else if (')]}'.includes(token.text) && this.depth > 0) this.depth--
  }

  private open(): void {
    const { tokens = [], comments = [], location = this.location } = this.statement ?? {}
    const [keyword, name] = tokens
    this.block = {
      keyword: keyword?.text ?? '',
      name: name?.text ?? '',
      statements: [],
      comments,
      location,
      start: keyword?.start ?? 0,
    }
    this.blocks.push(this.block)
    this.statement = undefined
  }

  private close(token: Token): void {
    this.dropComments()
    if (this.block) this.block.end = token.start + 1
    this.block = undefined
    this.statement = undefined
  }
}
