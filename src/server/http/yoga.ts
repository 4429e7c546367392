import type { GraphQLSchema } from 'graphql'
import { createYoga, type Plugin, type YogaServerInstance } from 'graphql-yoga'
import type { RequestGuard } from '../access/request-guard.ts'
import type { GatewayOptions } from '../config/options.ts'
import type { Documents } from '../operation/documents.ts'
import { defaultExecutor } from '../operation/executor.ts'
import type { Runner } from '../operation/runner.ts'
import type { Subscriptions } from '../operation/subscriptions.ts'
import { graphiqlSettings } from './graphiql.ts'
import { ENDPOINT } from './incoming.ts'
import type { Origins } from './origins.ts'
import {
  type HttpContext,
  type Pages,
  useExactNumbers,
  useMountPath,
  useOrigins,
  usePages,
  useParams,
  useRefusalLog,
  useRequestGuard,
} from './plugins.ts'

export type Yoga = YogaServerInstance<HttpContext, object>

export interface YogaParts {
  readonly schema: GraphQLSchema
  readonly options: GatewayOptions
  readonly origins: Origins
  readonly guard: RequestGuard
  readonly documents: Documents
  readonly runner: Runner
  readonly subscriptions: Subscriptions
  readonly probes: Pages
  readonly pages: Pages
}

export function composeYoga(parts: YogaParts): Yoga {
  const { schema, options, origins, guard, documents, runner, subscriptions } = parts
  const { limits, log, mask } = runner.parts
  const useRunner: Plugin = {
    onExecute: ({ setExecuteFn }) => setExecuteFn((args) => runner.execute(args, defaultExecutor)),
    onSubscribe: ({ setSubscribeFn }) => setSubscribeFn((args) => subscriptions.subscribe(args)),
  }
  const graphiql = graphiqlSettings(options, origins)

  return createYoga<HttpContext, object>({
    schema,
    graphqlEndpoint: ENDPOINT,
    plugins: [
      useMountPath(),
      // Before the Host check, since a load balancer asks by address.
      usePages(parts.probes),
      useOrigins(origins),
      usePages(parts.pages),
      useParams(limits),
      // Who is asking, how often, and whether the operation is trusted: all before it is parsed.
      useRequestGuard(guard, mask),
      useRefusalLog(log),
      documents.plugin(),
      // Users' plugins come after it, so that theirs wrap this executor and see the caller's claims.
      useRunner,
      ...(options.plugins ?? []),
      // Last, so that it marks whatever result those leave.
      useExactNumbers(),
    ],
    ...graphiql,
    maskedErrors: { maskError: (error) => mask(error) },
    parserAndValidationCache: {
      documentCache: {
        get: (text) => documents.cache.get(text),
        set: (text, document) => void documents.cache.set(text, document),
      },
      errorCache: { get: () => undefined, set: () => {} },
    },
    extraParamNames: ['documentId'],
    // The plugins above do these jobs.
    cors: false,
    maxRequestBodySize: false,
    multipart: false,
    landingPage: false,
    logging: false,
  })
}
