import pluralize from 'pluralize'

export const isGraphqlName = (name: string): boolean => /^(?!__)[A-Za-z_]\w*$/.test(name)

export const upperFirst = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1)

/** Drops accents, and replaces any other character that GraphQL does not allow with `_`. */
export function toGraphqlName(name: string): string {
  const plain = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9_]/gu, '_')
  if (/^\d/.test(plain)) return `_${plain}`
  // GraphQL reserves names that start with two underscores, and `firstFreeName` could turn `_` into one.
  return /^_(_|$)/.test(plain) ? `x${plain}` : plain
}

/** `order_item` and `ORDER_ITEM` give `OrderItem`; `APIKey` stays. */
export function pascalCase(name: string): string {
  const words = name.split(/[_-]+/).filter(Boolean)
  const isUpperSnakeCase = words.length > 1 && name === name.toUpperCase()
  return words.map((word) => upperFirst(isUpperSnakeCase ? word.toLowerCase() : word)).join('') || name
}

/** `APIKey` gives `apiKey`, and `URLs` gives `urls`. */
export function camelCase(name: string): string {
  return name.replace(/^[A-Z]+(?![a-z])|^[A-Z]+(?=s$)|^[A-Z]/, (head) => head.toLowerCase())
}

/** Inflects the last word alone, so that irregular nouns are known inside a compound. */
export function pluralOf(singular: string): string {
  const [, head = '', last = '', tail = ''] = /^(.*?)([A-Z]?[a-z]+)(_*)$/.exec(singular) ?? []
  return last ? head + pluralize.plural(last) + tail : `${singular}s`
}

/** The name, with as many trailing `_` as it needs not to be taken. */
export function firstFreeName(name: string, isTaken: (name: string) => boolean): string {
  let free = name
  while (isTaken(free)) free += '_'
  return free
}

export const byName = (a: { name: string }, b: { name: string }): number =>
  Number(a.name > b.name) - Number(a.name < b.name)
