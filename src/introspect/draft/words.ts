// Database names as words, and words as Prisma and GraphQL names.
import pluralize from 'pluralize'

const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ł: 'l', þ: 'th', ð: 'd', ı: 'i' }

/** `NationalIDNumber`, `national_id_number` and `National ID-number` are the same three words. */
export function splitWords(name: string): string[] {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}|'/gu, '')
    .replace(/\P{ASCII}/gu, (letter) => LETTERS[letter.toLowerCase()] ?? ' ')
  const found = plain.match(/[A-Z]{2,}s(?![a-z])|[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+[a-z]*/g) ?? []
  return found.map((word) => word.toLowerCase())
}

export const pascal = (parts: readonly string[]): string =>
  parts.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')

export const camel = ([first = '', ...rest]: readonly string[]): string => first + pascal(rest)

/** A name must start with a letter, so `noun` goes before words that do not. */
export const startingWithLetter = (parts: readonly string[], noun: string): string[] =>
  /^[a-z]/.test(parts[0] ?? '') ? [...parts] : [noun, ...parts]

/** Changes the last word only. */
const inflect = (parts: readonly string[], change: (word: string) => string): string[] =>
  parts.map((word, index) => (index === parts.length - 1 ? change(word) : word))

/** `data` and `media` stay as they are: nobody calls a row a `Datum`. */
export const singular = (parts: readonly string[]): string[] =>
  inflect(parts, (word) => (/^.{2,}s$|^(people|children|men|women)$/.test(word) ? pluralize.singular(word) : word))

export const plural = (parts: readonly string[]): string[] => inflect(parts, pluralize.plural)

/** Takes the first candidate that is free, else the last with a number. */
export function reserveName(taken: Set<string>, candidates: readonly string[]): string {
  let name = candidates.find((candidate) => !taken.has(candidate))
  for (let number = 2; name === undefined || taken.has(name); number++) name = `${candidates.at(-1)}${number}`
  taken.add(name)
  return name
}
