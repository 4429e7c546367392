// Checks options at run time, so that a misspelt one cannot silently leave a limit or a guard off.
import { closest, distance } from 'fastest-levenshtein'
import { SetupError } from '../../model/errors.ts'
import { DEFAULT_LIMITS } from '../limits/limits.ts'
import type { GatewayOptions } from './options.ts'

/** Gives what is wrong with the value at `path`. */
type Check = (value: unknown, path: string) => string[]

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value)

const is =
  (expected: string, test: (value: unknown) => boolean): Check =>
  (value, path) =>
    test(value) ? [] : [`"${path}" must be ${expected}.`]

const text = is('a string', (value) => typeof value === 'string')
const flag = is('true or false', (value) => typeof value === 'boolean')
const callback = is('a function', (value) => typeof value === 'function')
const positive = is('a whole number above 0', (value) => Number.isSafeInteger(value) && Number(value) > 0)
const origin = is('an origin with no path, such as https://app.example.com, or *', (value) =>
  /^(\*|[a-z][a-z\d+.-]*:\/\/[^/\s*]+)$/.test(String(value)),
)

const listOf =
  (item: Check): Check =>
  (value, path) =>
    Array.isArray(value)
      ? value.flatMap((each, index) => item(each, `${path}[${index}]`))
      : [`"${path}" must be a list.`]

const recordOr =
  (record: Check, other: Check): Check =>
  (value, path) =>
    (isRecord(value) ? record : other)(value, path)

function shape(fields: Record<string, Check>, required: readonly string[] = []): Check {
  return (value, path) => {
    if (!isRecord(value)) return [`${path ? `"${path}"` : 'The options'} must be an object.`]
    const pathOf = (name: string): string => (path ? `${path}.${name}` : name)
    const missing = required.filter((name) => value[name] === undefined).map((name) => `"${pathOf(name)}" is missing.`)
    const wrong = Object.entries(value).flatMap(([name, given]) => {
      const check = Object.hasOwn(fields, name) ? fields[name] : undefined
      if (check) return given === undefined ? [] : check(given, pathOf(name))
      const nearest = closest(name, Object.keys(fields))
      const hint =
        distance(name, nearest) <= 3 ? `Did you mean "${nearest}"?` : `There are ${Object.keys(fields).join(', ')}.`
      return [`There is no option "${pathOf(name)}". ${hint}`]
    })
    return [...missing, ...wrong]
  }
}

export const isLogLevel = (value: unknown): boolean =>
  ['silent', 'error', 'warn', 'info'].some((level) => level === value)

const OPTIONS: Record<keyof GatewayOptions, Check> = {
  schema: text,
  db: text,
  replicas: listOf(text),
  host: text,
  port: is('a port, from 0 to 65535', (value) => Number.isInteger(value) && Number(value) >>> 16 === 0),
  open: flag,
  explain: flag,
  prefix: is('a name of letters, digits and _ that starts with a letter', (value) => /^[a-z]\w*$/i.test(String(value))),
  federation: flag,
  stitching: flag,
  cors: shape({ origins: listOf(origin), credentials: flag }, ['origins']),
  graphiql: recordOr(shape({ tabs: listOf(text) }), flag),
  introspection: flag,
  jwt: shape({ secret: text, jwksUrl: text, issuer: text, audience: text }),
  claims: callback,
  extend: callback,
  hooks: shape({ beforeWrite: callback, afterWrite: callback, afterCommit: callback }),
  limits: shape(Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, positive]))),
  rateLimit: shape({ requests: positive, seconds: positive, key: callback }, ['requests', 'seconds']),
  trustedOperations: shape({ documents: recordOr(() => [], text), only: flag }, ['documents']),
  log: is(
    'silent, error, warn, info, or a logger',
    (value) => isLogLevel(value) || (isRecord(value) && typeof value.warn === 'function'),
  ),
  plugins: listOf(is('a plugin', isRecord)),
}

/** `source` names where the options came from. */
export function validateOptions(options: unknown, source: string): GatewayOptions {
  const problems = shape(OPTIONS)(options, '')
  if (problems.length > 0) throw new SetupError(problems.map((problem) => `${source}: ${problem}`).join('\n'))
  return options as GatewayOptions
}
