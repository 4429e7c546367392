import type { IncomingMessage } from 'node:http'
import { type GraphQLParams, isAsyncIterable, mapAsyncIterator, type Plugin } from 'graphql-yoga'
import { stringifyJson } from '../../db/json.ts'
import { OPERATION_CONTEXT } from '../../graph/context.ts'
import type { RequestGuard } from '../access/request-guard.ts'
import type { Limits } from '../limits/limits.ts'
import { type Log, operationSummary } from '../log.ts'
import { CALLER, type Incoming, type ServerContext } from '../operation/context.ts'
import type { Mask } from '../operation/mask.ts'
import { fetchIncoming, isEndpoint } from './incoming.ts'
import { foreignHostError, type Origins } from './origins.ts'
import { badRequest, isJson, paramsOfBody, paramsOfUrl, readBody } from './params.ts'

/** A body that has been taken off the socket already. */
export const BODY = Symbol('body')
const INCOMING = Symbol('incoming')

export interface HttpContext extends ServerContext {
  readonly req?: IncomingMessage
  readonly [BODY]?: Buffer
  [INCOMING]?: Incoming
}

type HttpPlugin = Plugin<object, HttpContext>

function incomingOf(request: Request, context: HttpContext): Incoming {
  context[INCOMING] ??= fetchIncoming(request, context.req?.socket?.remoteAddress)
  return context[INCOMING]
}

/** Yoga's own test for its endpoint fails on a mounted path with a query string. */
export function useMountPath(): HttpPlugin {
  const pattern = { test: (url: URL) => isEndpoint(url.pathname) }
  return { onYogaInit: ({ yoga }) => void Object.assign(yoga, { getUrlPatternForGraphQLEndpoint: () => pattern }) }
}

/** GET routes beside the API, each giving a status, a media type and a body. */
export type Pages = Readonly<Record<string, () => Promise<{ status?: number; type: string; body: string }>>>

export function usePages(pages: Pages): HttpPlugin {
  return {
    onRequest({ request, url, fetchAPI, endResponse }) {
      const page = /^(GET|HEAD)$/.test(request.method) && Object.hasOwn(pages, url.pathname) && pages[url.pathname]
      if (!page) return
      return page().then(({ status = 200, type, body }) => {
        const headers = { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' }
        endResponse(new fetchAPI.Response(body, { status, headers }))
      })
    },
  }
}

export function useOrigins(origins: Origins): HttpPlugin {
  return {
    onRequest({ request, fetchAPI, endResponse }) {
      if (!origins.allowsHost(request.headers.get('host') ?? undefined)) {
        const errors = [{ message: foreignHostError().message, extensions: { code: 'FORBIDDEN' } }]
        return endResponse(fetchAPI.Response.json({ errors }, { status: 403 }))
      }
      if (request.method !== 'OPTIONS') return
      const headers = origins.allowsOrigin(request.headers.get('origin') ?? '') && {
        'access-control-allow-methods': 'GET, POST',
        'access-control-allow-headers': request.headers.get('access-control-request-headers') ?? 'content-type',
        'access-control-max-age': '7200',
      }
      endResponse(new fetchAPI.Response(null, { status: 204, headers: headers || {} }))
    },
    onResponse({ request, response, serverContext }) {
      const incoming = incomingOf(request, serverContext)
      for (const [name, value] of Object.entries(origins.headers(incoming.header('origin'), incoming.id))) {
        response.headers[name === 'vary' ? 'append' : 'set'](name, value)
      }
    },
  }
}

export function useParams(limits: Limits): HttpPlugin {
  async function parse(request: Request, body: Buffer | undefined): Promise<GraphQLParams> {
    if (request.method === 'GET') return paramsOfUrl(request.url, limits)
    // Any page can post a form or plain text here without asking first.
    if (!isJson(request.headers.get('content-type'))) throw badRequest('Post the request as application/json.', 415)
    return paramsOfBody(body ?? (await readBody(request, limits)), limits)
  }
  return {
    onRequestParse({ serverContext, setRequestParser }) {
      setRequestParser((request) => parse(request, serverContext[BODY]))
    },
  }
}

export function useRequestGuard(guard: RequestGuard, mask: Mask): HttpPlugin {
  return {
    async onParams({ request, params, context, setParams }) {
      const incoming = incomingOf(request, context)
      try {
        const caller = await guard.authenticate(incoming)
        guard.checkRate(caller)
        Object.assign(context, { [CALLER]: caller, claims: caller.claims })
        setParams(guard.checkTrusted(params))
      } catch (error) {
        throw mask(error, incoming.id)
      }
    },
  }
}

/** Logs the requests that fail before execution. The runner logs the others. */
export function useRefusalLog(log: Log): HttpPlugin {
  return {
    onResultProcess({ request, result, serverContext }) {
      if (!log.verbose || serverContext[OPERATION_CONTEXT] || !('errors' in result)) return
      log.info(operationSummary(incomingOf(request, serverContext).id, result), 'Refused.')
    },
  }
}

export function useExactNumbers(): HttpPlugin {
  const exact = <T extends object>(result: T): T => ({ ...result, stringify })
  const stringify = (result: object): string => stringifyJson({ ...result, stringify: undefined })
  return {
    onExecutionResult({ result, setResult }) {
      if (result) setResult(isAsyncIterable(result) ? mapAsyncIterator(result, exact) : exact(result))
    },
  }
}
