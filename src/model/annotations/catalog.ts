// Every annotation: what it may be put on, and its arguments. `first` is the argument that has no name.
import type { Location } from '../types.ts'
import { ARGUMENT_TYPES, type ArgumentType } from './argument-types.ts'

/** A `scalar` is any field that is stored in a column; a `list` and a `toOne` are relation fields. */
export type DeclarationKind = 'model' | 'scalar' | 'toOne' | 'list' | 'enum' | 'enumValue'

export interface AnnotationDefinition {
  readonly on: readonly DeclarationKind[]
  /** It may occur more than once on one declaration. */
  readonly repeats?: true
  readonly takes: Readonly<Record<string, ArgumentType<unknown>>>
}

const MODEL = ['model'] as const
const SCALAR = ['scalar'] as const
const LIST = ['list'] as const
const RELATION = ['toOne', 'list'] as const
const FIELD = ['scalar', ...RELATION] as const
const MODEL_OR_FIELD = ['model', ...FIELD] as const
const ANYWHERE = [...MODEL_OR_FIELD, 'enum', 'enumValue'] as const

const { word, words, wordOrList, text, flag, onlyTrue, size, bound, tag, tags, claim, filter } = ARGUMENT_TYPES
const { choice, listOf, required } = ARGUMENT_TYPES
const name = required(word)
const names = required(words)

export const ANNOTATIONS = {
  variant: { on: MODEL, repeats: true, takes: { first: name, value: tag, base: word, abstract: flag } },
  only: { on: FIELD, takes: { first: names, required: flag } },
  discriminator: { on: MODEL, takes: { first: name, value: tag } },
  base: { on: MODEL, takes: { first: name, value: tag } },
  implements: { on: MODEL, repeats: true, takes: { first: name, base: words } },
  abstract: { on: MODEL, takes: {} },
  target: { on: RELATION, takes: { first: name } },

  through: { on: LIST, repeats: true, takes: { first: name, as: name } },
  ordered: { on: LIST, takes: { first: name } },
  merge: { on: MODEL, repeats: true, takes: { first: name, of: names, type: name } },
  link: {
    on: MODEL,
    repeats: true,
    takes: {
      first: name,
      to: required(wordOrList),
      fields: names,
      references: words,
      type: word,
      values: tags,
      inverse: word,
      onDelete: choice('Cascade', 'Restrict', 'NoAction', 'SetNull'),
      only: words,
    },
  },
  oneOf: { on: MODEL, repeats: true, takes: { first: name, of: names, optional: flag } },
  owned: { on: RELATION, takes: {} },
  tree: { on: ['toOne'], takes: {} },
  temporal: { on: LIST, takes: { from: name, to: word, as: name } },

  hidden: { on: MODEL_OR_FIELD, takes: {} },
  name: { on: ANYWHERE, takes: { first: name } },
  plural: { on: MODEL, takes: { first: name } },
  deprecated: { on: [...MODEL_OR_FIELD, 'enumValue'], takes: { first: text } },
  readonly: { on: MODEL_OR_FIELD, takes: {} },
  enum: { on: SCALAR, repeats: true, takes: { first: name, values: tags, only: words, as: word } },
  embed: { on: MODEL, repeats: true, takes: { first: name, type: word } },
  values: { on: LIST, takes: { first: name } },
  fallback: { on: SCALAR, takes: { first: name } },

  validate: {
    on: SCALAR,
    takes: {
      min: bound,
      max: bound,
      minLength: size,
      maxLength: size,
      pattern: text,
      format: choice('email', 'url', 'uuid'),
    },
  },
  check: { on: MODEL, repeats: true, takes: { first: required(filter), message: text } },
  count: { on: LIST, repeats: true, takes: { min: size, max: size, where: filter } },
  rollup: {
    on: SCALAR,
    takes: { first: name, sum: word, min: word, max: word, count: onlyTrue, any: onlyTrue, where: filter },
  },
  version: { on: SCALAR, takes: {} },
  immutable: { on: MODEL_OR_FIELD, takes: {} },
  stamp: { on: SCALAR, takes: { first: required(claim), on: listOf(choice('create', 'update')) } },
  softDelete: { on: SCALAR, takes: {} },

  allow: {
    on: MODEL_OR_FIELD,
    repeats: true,
    takes: {
      first: required(listOf(choice('read', 'create', 'update', 'delete', 'all'))),
      role: words,
      signedIn: flag,
      where: filter,
      only: words,
    },
  },
  history: { on: MODEL, takes: {} },
  changeLog: { on: MODEL, takes: {} },
} as const satisfies Record<string, AnnotationDefinition>

export type AnnotationName = keyof typeof ANNOTATIONS

export const isAnnotationName = (candidate: string): candidate is AnnotationName =>
  Object.hasOwn(ANNOTATIONS, candidate)

export const ANNOTATION_NAMES = Object.keys(ANNOTATIONS).filter(isAnnotationName)

type Value<S> = S extends ArgumentType<infer T> ? (S extends { required: true } ? T : T | undefined) : never
type Takes<N extends AnnotationName> = (typeof ANNOTATIONS)[N]['takes']

export interface Annotation<N extends AnnotationName = AnnotationName> {
  readonly name: N
  readonly args: { readonly [K in keyof Takes<N>]: Value<Takes<N>[K]> }
  readonly location: Location
}

/** Enough of an annotation to report an error at it. */
export type AnnotationSite = Pick<Annotation, 'name' | 'location'>
