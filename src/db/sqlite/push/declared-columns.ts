// A schema file's columns, read from its text: the compiled model lacks the ignored ones, which are pushed too.
import { type SchemaStatement, scan, type Token } from '../../../model/source/scan.ts'

export interface DeclaredColumn {
  /** `Model.field` */
  readonly field: string
  readonly table: string
  readonly column: string
  readonly type: string
  readonly nullable: boolean
  /** A default that is a string or `dbgenerated` of one, and its offsets in the text. */
  readonly default?: {
    readonly text: string
    readonly generated: boolean
    readonly start: number
    readonly end: number
  }
}

/** Prisma's strings are JSON's, but may hold a bare tab. */
const textOf = (token: Token): string => JSON.parse(token.text.replaceAll('\t', '\\t'))

/** The tokens after `attribute(`, up to its first string: `"x"`, `name: "x"` or `dbgenerated("x"`. */
function argumentOf({ tokens }: SchemaStatement, attribute: string): Token[] {
  const start = tokens.findIndex(({ text }) => text === attribute)
  const rest = start < 0 ? [] : tokens.slice(start + 2)
  const end = rest.findIndex(({ text }) => text === ')' || text.startsWith('"'))
  return rest[end]?.text.startsWith('"') ? rest.slice(0, end + 1) : []
}

function mappedName(statements: readonly SchemaStatement[], attribute: string): string | undefined {
  const token = statements.flatMap((statement) => argumentOf(statement, attribute)).at(-1)
  return token && textOf(token)
}

function defaultOf(field: SchemaStatement): DeclaredColumn['default'] {
  const argument = argumentOf(field, '@default')
  const value = argument.at(-1)
  if (!value) return undefined
  const call = argument.find((token) => token.text === 'dbgenerated')
  const last = (call && field.tokens.find((token) => token.start > value.start && token.text === ')')) || value
  return { text: textOf(value), generated: !!call, start: (call ?? value).start, end: last.start + last.text.length }
}

/** In the order of the text. Relation fields are among them. */
export function declaredColumns(path: string, text: string): DeclaredColumn[] {
  const models = scan(path, text).blocks.filter((block) => block.keyword === 'model')
  return models.flatMap(({ name, statements }) => {
    const table = mappedName(statements, '@@map') ?? name
    const fields = statements.filter((statement) => !statement.name.startsWith('@@'))
    return fields.map((field) => ({
      field: `${name}.${field.name}`,
      table,
      column: mappedName([field], '@map') ?? field.name,
      type: field.tokens[1]?.text ?? '',
      nullable: field.tokens.some((token) => token.text === '?'),
      default: defaultOf(field),
    }))
  })
}
