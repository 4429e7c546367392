// The fast path: a plain POST of an operation that Yoga has validated before, answered straight on the socket.
// Yoga's request objects and hooks cost more than a small query does. Everything else is still Yoga's.

import type { IncomingMessage, ServerResponse } from 'node:http'
import { type ExecutionArgs, type ExecutionResult, type GraphQLSchema, getOperationAST } from 'graphql'
import { processRegularResult } from 'graphql-yoga'
import { stringifyJson } from '../../db/json.ts'
import type { RequestGuard } from '../access/request-guard.ts'
import { operationSummary } from '../log.ts'
import { CALLER, type ServerContext, serverContextOf } from '../operation/context.ts'
import type { Documents } from '../operation/documents.ts'
import { defaultExecutor } from '../operation/executor.ts'
import type { Runner } from '../operation/runner.ts'
import { ENDPOINT, NodeIncoming } from './incoming.ts'
import type { Origins } from './origins.ts'
import { isJson, paramsOfBody } from './params.ts'
import { BODY } from './plugins.ts'
import type { Yoga } from './yoga.ts'

const FIRST_ACCEPTED = /^(?:(application\/graphql-response\+json)|application\/json|\*\/\*)\s*(?:,|$)/
const PARAMS = new Set(['query', 'variables', 'operationName', 'extensions', 'documentId'])
/** Above this, the fast path gains nothing, and a body handed on to Yoga would be parsed twice. */
const MAX_BYTES = 100_000

export interface FastPathParts {
  readonly schema: GraphQLSchema
  readonly yoga: Yoga
  readonly origins: Origins
  readonly guard: RequestGuard
  readonly documents: Documents
  readonly runner: Runner
}

export type Handler = (request: IncomingMessage, response: ServerResponse) => void

const isOptionalRecord = (value: unknown): boolean =>
  value === undefined || value === null || Object.getPrototypeOf(value) === Object.prototype

export function fastPathHandler({ schema, yoga, origins, guard, documents, runner }: FastPathParts): Handler {
  const { limits, log, mask } = runner.parts
  const maxBytes = Math.min(MAX_BYTES, limits.bodyBytes)
  const contextPrototype = Object.defineProperties(
    {},
    {
      prisma: runner.lazyPrisma,
      request: {
        get(this: ServerContext) {
          return this[CALLER]?.incoming.request
        },
      },
    },
  )

  /** Undefined for any request that needs Yoga: one that is new, invalid or unusual. */
  function executionArgsOf(body: Buffer): ExecutionArgs | undefined {
    try {
      const params = guard.checkTrusted(paramsOfBody(body, limits))
      for (const name in params) if (!PARAMS.has(name)) return undefined
      const { query, variables, operationName, extensions } = params
      const document = typeof query === 'string' && documents.known(query)
      if (!document || !isOptionalRecord(variables) || !isOptionalRecord(extensions)) return undefined
      const type = getOperationAST(document, operationName)?.operation
      if (type !== 'query' && type !== 'mutation') return undefined
      return {
        schema,
        document,
        operationName,
        variableValues: variables,
        contextValue: Object.create(contextPrototype),
      }
    } catch {
      return undefined
    }
  }

  async function answer(
    args: ExecutionArgs,
    incoming: NodeIncoming,
    response: ServerResponse,
    type: string,
  ): Promise<void> {
    let result: ExecutionResult
    try {
      const caller = await guard.authenticate(incoming)
      guard.checkRate(caller)
      const context = serverContextOf(args)
      context[CALLER] = caller
      context.claims = caller.claims
      result = await runner.execute(args, defaultExecutor)
    } catch (error) {
      result = { errors: [mask(error, incoming.id)] }
      if (log.verbose) log.info(operationSummary(incoming.id, result), 'Refused.')
    }
    const headers = origins.headers(incoming.header('origin'), incoming.id)
    if (!result.errors) return send(response, 200, type, headers, stringifyJson(result))
    const stringify = (payload: object): string => stringifyJson({ ...payload, stringify: undefined })
    const failure = processRegularResult({ ...result, stringify }, yoga.fetchAPI, type)
    for (const [name, value] of failure.headers) headers[name.toLowerCase()] = value
    send(response, failure.status, type, headers, await failure.text())
  }

  return (request, response) => {
    const { headers } = request
    const accepted =
      request.method === 'POST' &&
      request.url === ENDPOINT &&
      request.httpVersionMajor === 1 &&
      request.readableFlowing === null &&
      Number(headers['content-length']) <= maxBytes &&
      isJson(headers['content-type']) &&
      origins.allowsHost(headers.host) &&
      FIRST_ACCEPTED.exec(headers.accept ?? '*/*')
    if (!accepted) return void yoga.requestListener(request, response)

    const chunks: Buffer[] = []
    request.on('data', (chunk: Buffer) => chunks.push(chunk))
    request.on('end', () => {
      const body = (chunks.length === 1 && chunks[0]) || Buffer.concat(chunks)
      const args = executionArgsOf(body)
      if (!args) return void yoga(request, response, { [BODY]: body })
      const incoming = new NodeIncoming(request, response)
      answer(args, incoming, response, accepted[1] ?? 'application/json').catch((error) => {
        const body = JSON.stringify({ errors: [{ message: mask(error, incoming.id).message }] })
        if (!response.headersSent) send(response, 500, 'application/json', {}, body)
      })
    })
  }
}

function send(
  response: ServerResponse,
  status: number,
  type: string,
  headers: Record<string, string>,
  body: string,
): void {
  headers['content-type'] = `${type}; charset=utf-8`
  headers['content-length'] = String(Buffer.byteLength(body))
  response.writeHead(status, headers).end(body)
}
