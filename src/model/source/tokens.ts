export interface Token {
  readonly text: string
  /** Its offset in the text. */
  readonly start: number
}

const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"?|@{0,2}[\p{L}\p{M}\p{N}_][\p{L}\p{M}\p{N}_.-]*|\n|\S/gu

/** Splits Prisma text into comments, strings, names (with their `@` or `@@`), newlines and single symbols. */
export function* tokenizePrisma(text: string): Generator<Token> {
  // `.` would stop at these separators, which Prisma takes for comment text.
  for (const match of text.replace(/[\u2028\u2029]/g, ' ').matchAll(TOKEN)) yield { text: match[0], start: match.index }
}

export const tokenEnd = ({ start, text }: Token): number => start + text.length

/** 1 for an opening bracket of any kind, -1 for a closing one, else 0. */
export const depthChange = ({ text }: Token): number => Number('([{'.includes(text)) - Number(')]}'.includes(text))

/** The value of every complete string literal in a piece of Prisma text. */
export function stringsIn(text = ''): string[] {
  return [...tokenizePrisma(text)]
    .filter((token) => /^"(?:[^"\\]|\\.)*"$/.test(token.text))
    .map((token): string => JSON.parse(text.slice(token.start, tokenEnd(token))))
}
