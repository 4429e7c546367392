import type { Plugin } from 'graphql-yoga'
import type { Claims } from '../../db/sql.ts'
import type { Builder, ClientOf, ProjectTypes } from '../../graph/extend/builder.ts'
import type { Hooks } from '../../write/hooks.ts'
import type { Limits } from '../limits/limits.ts'

export const DEFAULT_HOST = '127.0.0.1'
export const DEFAULT_PORT = 4000

type Eventually<T> = T | Promise<T>

export interface JwtOptions {
  /** For HS256. Default: `HEIRLOOM_JWT_SECRET`. */
  readonly secret?: string
  /** Needs `issuer` and `audience`. Default: `HEIRLOOM_JWKS_URL`. */
  readonly jwksUrl?: string
  /** Default: `HEIRLOOM_JWT_ISSUER`. */
  readonly issuer?: string
  /** Default: `HEIRLOOM_JWT_AUDIENCE`. */
  readonly audience?: string
}

export interface RateLimitOptions {
  /** A caller may make this many requests at once, and regains them evenly over `seconds`. */
  readonly requests: number
  readonly seconds: number
  /** Who the caller is. Default: the claim `sub`, else the address of the connection. */
  readonly key?: (caller: { request: Request; claims: Claims | undefined }) => string | undefined
}

export interface TrustedOperationsOptions {
  /** Operation texts by id, or the path of a JSON file of them. */
  readonly documents: Readonly<Record<string, string>> | string
  /** Refuse every other operation. */
  readonly only?: boolean
}

export type LogLevel = 'silent' | 'error' | 'warn' | 'info'

/** A pino logger is one. */
export type Logger = Record<'error' | 'warn' | 'info', (fields: object, message: string) => void>

export interface GatewayOptions<Types extends ProjectTypes = object> {
  /** A Prisma schema file or folder. Default: what `prisma.config.ts` names, else `prisma/schema.prisma`. */
  readonly schema?: string
  /** A `postgresql://` or `file:` URL. Default: `DATABASE_URL`, else the SQLite file `prisma/dev.db`. */
  readonly db?: string
  /** URLs of streaming replicas, which answer queries. */
  readonly replicas?: readonly string[]
  /** Where the commands listen. Default: `127.0.0.1`. */
  readonly host?: string
  /** Default: 4000. */
  readonly port?: number
  /** Serve a schema that has no access rules beyond this machine. */
  readonly open?: boolean
  /** Add each statement to `extensions.sql`, and the cause to unexpected errors. */
  readonly explain?: boolean
  /** Put this before the name of every type and root field. */
  readonly prefix?: string
  /** Serve an Apollo Federation 2 subgraph. */
  readonly federation?: boolean
  /** Add stitching directives and `_sdl`. */
  readonly stitching?: boolean
  /** The web pages that may call the API, such as `https://app.example.com`. `credentials` lets them send cookies. */
  readonly cors?: { readonly origins: readonly string[]; readonly credentials?: boolean }
  /** `tabs` are the operations that it opens with. Default: on in `heirloom dev` only. */
  readonly graphiql?: boolean | { readonly tabs?: readonly string[] }
  /** Default: true. */
  readonly introspection?: boolean
  readonly jwt?: JwtOptions
  /** Gives the caller's claims, or nothing for an anonymous caller. `token` holds those of a verified JWT. */
  readonly claims?: (caller: { request: Request; token: Claims | undefined }) => Eventually<Claims | null | undefined>
  /** Adds your own fields, queries and mutations, with Pothos and its Prisma plugin. */
  readonly extend?: (builder: Builder<Types>) => void
  /** Called with the rows that each mutation changes. */
  readonly hooks?: Hooks<ClientOf<Types>>
  readonly limits?: Partial<Limits>
  readonly rateLimit?: RateLimitOptions
  readonly trustedOperations?: TrustedOperationsOptions
  /** `info` adds a line for each operation. Default: `HEIRLOOM_LOG`, else `warn`. */
  readonly log?: LogLevel | Logger
  /** Yoga and Envelop plugins. */
  // biome-ignore lint/suspicious/noExplicitAny: each plugin declares a context of its own
  readonly plugins?: readonly Plugin<any, any, any>[]
}

/** Types the default export of `heirloom.config.ts`. `Types` gives `extend` the types that Prisma and Pothos generate. */
export const defineConfig = <Types extends ProjectTypes = object>(
  options: GatewayOptions<Types>,
): GatewayOptions<Types> => options
