// The parser recurses and keeps every token, so a text is measured before it is parsed.
import { Lexer, type Source, type Token, TokenKind } from 'graphql'
import {
  DEFAULT_LIMITS,
  inputTooDeep,
  type Limits,
  limitExceeded,
  maxNesting,
  selectionTooDeep,
  tooManyFields,
} from './limits.ts'

/** Enough for a field with an alias, a selection set and a directive, and for the fragments around it. */
const TOKENS_PER_FIELD = 12
const TOKENS_PER_VALUE = 6
const COMMENT_LINE = /^[ \t,\ufeff]*#/gm

export function checkTokens(source: Source, limits: Limits): void {
  let selectionTokens = TOKENS_PER_FIELD * Math.max(limits.fields, DEFAULT_LIMITS.fields)
  let valueTokens = TOKENS_PER_VALUE * Math.max(limits.inValues, 2 * limits.inputRows, DEFAULT_LIMITS.inValues)
  let parentheses = 0
  let selections = 0
  /** The depth of each open object and list of a value. A list adds a level only directly inside another. */
  const values: { readonly list: boolean; readonly depth: number }[] = []

  // The lexer reads a whole run of comments in one step.
  let comments = 0
  for (const _ of source.body.matchAll(COMMENT_LINE)) {
    if (++comments > selectionTokens) throw limitExceeded('The operation has too many comments. Leave them out.')
  }

  for (const { kind } of tokens(source)) {
    if (kind === TokenKind.PAREN_L) parentheses++
    else if (kind === TokenKind.PAREN_R) parentheses = Math.max(0, parentheses - 1)
    else if (kind === TokenKind.BRACKET_L || (kind === TokenKind.BRACE_L && (parentheses > 0 || values.length > 0))) {
      const list = kind === TokenKind.BRACKET_L
      const outer = values.at(-1)
      const depth = (outer?.depth ?? 0) + (list && !outer?.list ? 0 : 1)
      if (depth > limits.inputDepth) throw inputTooDeep(limits)
      values.push({ list, depth })
    } else if (kind === TokenKind.BRACE_L) {
      if (++selections > maxNesting(limits)) throw selectionTooDeep(limits)
    } else if (kind === TokenKind.BRACKET_R || kind === TokenKind.BRACE_R) {
      if (!values.pop()) selections--
    }
    if (parentheses === 0 && --selectionTokens < 0) throw tooManyFields(limits)
    if (parentheses > 0 && --valueTokens < 0) {
      throw limitExceeded('The operation has too many values written into it. Pass them as variables.')
    }
  }
}

/** Comments too, since the parser keeps them. */
function* tokens(source: Source): Generator<Token> {
  const lexer = new Lexer(source)
  for (let last = lexer.token; last.kind !== TokenKind.EOF; last = lexer.token) {
    const next = lexer.advance()
    for (let token = last.next; token && token !== next; token = token.next) yield token
    yield next
    // Tokens are linked both ways, which would keep them all alive.
    Object.assign(next, { prev: null })
  }
}
