// An annotation's argument list: GraphQL literals, of which the first may go without a name.
import { Decimal } from 'decimal.js'
import { Kind, Lexer, Source, TokenKind, type ValueNode } from 'graphql'
import { Parser } from 'graphql/language/parser.js'
import { Claim, type Literal } from '../rules.ts'
import { AnnotationError } from './error.ts'

export interface AnnotationArguments {
  readonly first?: Literal
  readonly named: ReadonlyMap<string, Literal>
}

const MAX_DEPTH = 64
const SYNTAX = 'Write @api.name(first, key: value), with GraphQL literals as values.'

/** The offset after the `)` that closes the `(` at `start`. */
export function endOfArguments(text: string, start: number): number {
  // The lexer stops at the closing parenthesis, so the prose after it is never read as GraphQL.
  const lexer = new Lexer(new Source(text.slice(start)))
  let depth = 0
  return withAnnotationErrors(() => {
    for (let token = lexer.advance(); ; token = lexer.advance()) {
      if (token.kind === TokenKind.PAREN_R) return start + token.end
      if (token.kind === TokenKind.EOF || token.kind === TokenKind.AT)
        throw new AnnotationError('its "(" is never closed.', 'Add the ")". Each further line must start with ///.')
      if (token.kind === TokenKind.BRACE_L || token.kind === TokenKind.BRACKET_L) depth++
      if (token.kind === TokenKind.BRACE_R || token.kind === TokenKind.BRACKET_R) depth--
      if (depth > MAX_DEPTH) throw new AnnotationError(`it nests deeper than ${MAX_DEPTH} levels.`, 'Flatten it.')
    }
  })
}

/** `source` runs from `(` to `)`. */
export function parseArguments(source: string): AnnotationArguments {
  return withAnnotationErrors(() => new ArgumentParser(source).arguments())
}

class ArgumentParser extends Parser {
  arguments(): AnnotationArguments {
    this.expectToken(TokenKind.SOF)
    this.expectToken(TokenKind.PAREN_L)
    const first = this.peek(TokenKind.PAREN_R) || this.atName() ? undefined : toLiteral(this.parseValueLiteral(false))
    const entries: [string, ValueNode][] = []
    while (!this.peek(TokenKind.PAREN_R)) {
      if (!this.atName())
        throw new AnnotationError('only the first argument goes without a name.', `${SYNTAX} A list goes in [ ].`)
      const { name, value } = this.parseArgument()
      entries.push([name.value, value])
    }
    return { first, named: withoutDuplicates(entries) }
  }

  private atName(): boolean {
    return this.peek(TokenKind.NAME) && this._lexer.lookahead().kind === TokenKind.COLON
  }
}

function withoutDuplicates(entries: readonly (readonly [string, ValueNode])[]): Map<string, Literal> {
  const values = new Map<string, Literal>()
  for (const [name, node] of entries) {
    if (values.has(name))
      throw new AnnotationError(`"${name}" is given twice.`, 'Keep one, or put both values in a list.')
    values.set(name, toLiteral(node))
  }
  return values
}

function toLiteral(node: ValueNode): Literal {
  switch (node.kind) {
    case Kind.NULL:
      return null
    case Kind.VARIABLE:
      return new Claim(node.name.value)
    case Kind.INT:
      return Number.isSafeInteger(Number(node.value)) ? Number(node.value) : node.value
    case Kind.FLOAT: {
      const value = Number(node.value)
      return Number.isFinite(value) && new Decimal(node.value).eq(value) ? value : node.value
    }
    case Kind.LIST:
      return node.values.map(toLiteral)
    case Kind.OBJECT:
      return Object.fromEntries(withoutDuplicates(node.fields.map(({ name, value }) => [name.value, value])))
    default:
      return node.value
  }
}

/** Rethrows GraphQL's syntax errors as `AnnotationError`. */
function withAnnotationErrors<T>(read: () => T): T {
  try {
    return read()
  } catch (error) {
    // Not `instanceof`: a bundler may load the parser's module from another build of graphql than the package's index.
    if (!(error instanceof Error) || error.name !== 'GraphQLError') throw error
    const hint = error.message.includes('escape sequence') ? 'In a string, write a backslash as \\\\.' : SYNTAX
    throw new AnnotationError(error.message.replace('Syntax Error: ', 'syntax error. '), hint)
  }
}
