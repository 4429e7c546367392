// The types of value that an annotation's arguments take.
import { Claim, type FilterLiteral, type Literal } from '../rules.ts'

export interface ArgumentType<T> {
  /** Completes the hint "Give …". */
  readonly expects: string
  /** Returns `undefined` for a literal of another type. */
  readonly read: (value: Literal) => T | undefined
  readonly required?: boolean
}

type Tag = string | number

const matching = <T extends Literal>(expects: string, test: (value: Literal) => value is T): ArgumentType<T> => ({
  expects,
  read: (value) => (test(value) ? value : undefined),
})

const isObject = (value: Literal): value is FilterLiteral =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Claim)

const isTag = (value: Literal): value is Tag => typeof value === 'string' || Number.isInteger(value)

const isTagMap = (value: Literal): value is Readonly<Record<string, Tag>> =>
  isObject(value) && Object.keys(value).length > 0 && Object.values(value).every(isTag)

const isSize = (value: Literal): value is number => Number.isInteger(value) && Number(value) >= 0

/** One item or a list of them, read as a list. */
function listOf<T>(item: ArgumentType<T>): ArgumentType<T[]> {
  return {
    expects: `${item.expects}, or a list of them with no repeat`,
    read(value) {
      const items = (Array.isArray(value) ? value : [value]).map(item.read)
      const isDistinct = items.length > 0 && new Set(items).size === items.length
      return isDistinct && items.every((read): read is T => read !== undefined) ? items : undefined
    },
  }
}

const word = matching('a name', (value): value is string => typeof value === 'string' && value !== '')
const words = listOf(word)

/** For an argument where a list of one means something other than that one alone. */
const wordOrList: ArgumentType<string | string[]> = {
  expects: words.expects,
  read: (value) => word.read(value) ?? words.read(value),
}

export const ARGUMENT_TYPES = {
  word,
  words,
  wordOrList,
  text: matching('a string', (value) => typeof value === 'string'),
  flag: matching('true or false', (value) => typeof value === 'boolean'),
  onlyTrue: matching('true', (value) => value === true),
  size: matching('a whole number, 0 or more', isSize),
  bound: matching('a number or a date', (value) => typeof value === 'number' || typeof value === 'string'),
  tag: matching('a string or a whole number', isTag),
  tags: matching('names with their stored values, such as { OPEN: 1 }', isTagMap),
  claim: matching('a claim, such as $sub', (value) => value instanceof Claim),
  filter: matching('a filter in { }', isObject),
  choice: <const T extends string>(...options: T[]): ArgumentType<T> => ({
    expects: `one of ${options.join(', ')}`,
    read: (value) => options.find((option) => option === value),
  }),
  listOf,
  required: <T>(type: ArgumentType<T>): ArgumentType<T> & { required: true } => ({ ...type, required: true }),
}
