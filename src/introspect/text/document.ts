// A Prisma file as blocks and members with all their comments, so that it can be edited and printed back.
import { attributeName } from '../../model/source/attributes.ts'

export interface Document {
  readonly blocks: readonly DocumentBlock[]
  /** The comments and blank lines after the last block. */
  readonly closingLines: readonly string[]
}

export interface DocumentBlock {
  /** The comments and blank lines above it. */
  readonly linesAbove: readonly string[]
  readonly keyword: string
  readonly name: string
  readonly members: readonly DocumentMember[]
  /** The comments and blank lines before the closing brace. */
  readonly closingLines?: readonly string[]
  /** In a schema of several files, the one that it came from. */
  readonly file?: string
}

/** A field, an enum value, a setting or a `@@` line. */
export interface DocumentMember {
  /** The comments and blank lines above it. */
  readonly linesAbove: readonly string[]
  /** Empty for a `@@` line, which has only its one attribute. */
  readonly name: string
  /** With its `?` or `[]`; for a setting, `= value`. */
  readonly type: string
  /** The text of each. `model/source/attributes.ts` reads their arguments. */
  readonly attributes: readonly string[]
  /** A comment on the same line. */
  readonly trailingComment?: string
}

export const blockAttribute = (attribute: string): DocumentMember => ({
  linesAbove: [],
  name: '',
  type: '',
  attributes: [attribute],
})

export const findAttribute = (member: DocumentMember | undefined, name: string): string | undefined =>
  member?.attributes.find((attribute) => attributeName(attribute) === name)

export const findBlockAttribute = (block: DocumentBlock | undefined, name: string): string | undefined =>
  block?.members.map((member) => findAttribute(member, name)).find(Boolean)

/** Its type without `?` or `[]`. */
export const typeName = (member: DocumentMember): string => member.type.replace(/(\?|\[\])$/, '')
