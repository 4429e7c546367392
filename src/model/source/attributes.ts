// Reads the text of one Prisma attribute, such as `@relation("Author", fields: [authorId])`.
import { depthChange, stringsIn, type Token, tokenEnd, tokenizePrisma } from './tokens.ts'

interface Argument {
  /** Undefined for a positional argument. */
  readonly name?: string
  readonly value: readonly Token[]
}

/** The comma-separated items inside the bracket with which `tokens` starts. */
function itemsInBrackets(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]]
  let depth = 1
  for (const token of tokens.slice(1)) {
    depth += depthChange(token)
    if (depth === 0) break
    if (depth === 1 && token.text === ',') items.push([])
    else items.at(-1)?.push(token)
  }
  return items.filter((item) => item.length > 0)
}

function argumentsOf(attribute: string): Argument[] {
  const [, ...afterName] = tokenizePrisma(attribute)
  return itemsInBrackets(afterName).map((tokens) =>
    tokens[1]?.text === ':' ? { name: tokens[0]?.text, value: tokens.slice(2) } : { value: tokens },
  )
}

/** With its `@` or `@@`. */
export function attributeName(attribute: string): string {
  const [first] = tokenizePrisma(attribute)
  return first?.text ?? ''
}

export const hasArgument = (attribute: string, name: string): boolean =>
  argumentsOf(attribute).some((argument) => argument.name === name)

/** The first string that is given under one of `names`. `undefined` among them stands for the positional argument. */
export function stringArgument(attribute = '', ...names: (string | undefined)[]): string | undefined {
  const strings = argumentsOf(attribute).flatMap(({ name, value: [token] }) =>
    token && names.includes(name) ? stringsIn(attribute.slice(token.start, tokenEnd(token))) : [],
  )
  return strings[0]
}

/** `"x"` or `name: "x"`, as `@map`, `@@map` and `@relation` take it. */
export const nameArgument = (attribute?: string): string | undefined => stringArgument(attribute, undefined, 'name')

/** The function that the first argument calls: `uuid` in `@default(uuid(7))`. */
export function calledFunction(attribute: string): string | undefined {
  const [first] = argumentsOf(attribute)
  const [name, bracket] = first && first.name === undefined ? first.value : []
  return bracket?.text === '(' ? name?.text : undefined
}

/** The field names under `name`, without their own arguments. The list of `fields` may also be positional. */
export function fieldsArgument(attribute = '', name: 'fields' | 'references' = 'fields'): string[] {
  const isWanted = (argument: Argument): boolean =>
    argument.name === undefined ? name === 'fields' && argument.value[0]?.text === '[' : argument.name === name
  const value = argumentsOf(attribute).find(isWanted)?.value ?? []
  const items = value[0]?.text === '[' ? itemsInBrackets(value) : [value]
  return items.flatMap(([field]) => field?.text ?? [])
}
