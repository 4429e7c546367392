// Prints Prisma text.
import { format } from '@prisma/prisma-schema-wasm'
import type { Document, DocumentMember } from './document.ts'

/** A string literal, escaped so that no tool can take a part of it for a comment or an annotation. */
export const literal = (text: string): string =>
  JSON.stringify(text).replace(
    /@(?=\s*api)|[\u007f-\u009f\u2028\u2029\ufeff]/gi,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

/** `name(a, b)` with the arguments that are given, or `name` alone when none is. */
export const call = (name: string, ...args: (string | false | undefined)[]): string =>
  args.some(Boolean) ? `${name}(${args.filter(Boolean).join(', ')})` : name

export function formatPrisma(text: string): string {
  const params = { textDocument: { uri: 'file:///schema.prisma' }, options: { tabSize: 2, insertSpaces: true } }
  const [[, formatted]] = JSON.parse(format(JSON.stringify([['schema.prisma', text]]), JSON.stringify(params)))
  return formatted
}

function printMember({ linesAbove, name, type, attributes, trailingComment }: DocumentMember): string[] {
  return [...linesAbove, [name, type, ...attributes, trailingComment].filter(Boolean).join(' ')]
}

export function printDocument({ blocks, closingLines }: Document): string {
  const printed = blocks.map((block) =>
    [
      ...block.linesAbove,
      `${block.keyword} ${block.name} {`,
      ...block.members.flatMap(printMember),
      ...(block.closingLines ?? []),
      '}',
    ].join('\n'),
  )
  return formatPrisma(`${[...printed, closingLines.join('\n')].join('\n\n').trim()}\n`)
}
