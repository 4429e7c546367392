import type { Feature } from '../blueprint.ts'
import { allow } from './allow.ts'
import { check } from './check.ts'
import { count } from './count.ts'
import { embed } from './embed.ts'
import { codedEnum } from './enum.ts'
import { fallback } from './fallback.ts'
import { hidden } from './hidden.ts'
import { history } from './history.ts'
import { immutable } from './immutable.ts'
import { link } from './link.ts'
import { merge } from './merge.ts'
import { name } from './name.ts'
import { oneOf } from './one-of.ts'
import { ordered } from './ordered.ts'
import { owned } from './owned.ts'
import { readonly } from './readonly.ts'
import { rollup } from './rollup.ts'
import { softDelete } from './soft-delete.ts'
import { stamp } from './stamp.ts'
import { target } from './target.ts'
import { temporal } from './temporal.ts'
import { through } from './through.ts'
import { tree } from './tree.ts'
import { validate } from './validate.ts'
import { values } from './values.ts'
import { version } from './version.ts'

/** In the order in which they are drawn: each can build on what those before it added. */
export const FEATURES: readonly Feature[] = [
  // These add relations and models.
  link,
  oneOf,
  tree,
  merge,
  through,
  values,
  // These add fields, or mark what is there.
  target,
  ordered,
  owned,
  temporal,
  codedEnum,
  embed,
  fallback,
  softDelete,
  version,
  stamp,
  rollup,
  validate,
  check,
  count,
  immutable,
  readonly,
  allow,
  history,
  hidden,
  name,
]

/** They change only what the API's schema says. */
export const NO_BEARING_ON_WRITES = ['plural', 'deprecated']
