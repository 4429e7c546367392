// Reads a request's parameters in place of Yoga's parsers: within the limits, and with every number exact.
import { isUtf8 } from 'node:buffer'
import { GraphQLError } from 'graphql'
import { ApiError } from '../../model/errors.ts'
import type { RequestParams } from '../access/trusted-operations.ts'
import { parseBoundedJson } from '../limits/json.ts'
import { type Limits, limitExceeded } from '../limits/limits.ts'

export const isJson = (contentType: string | null | undefined): boolean =>
  /^application\/(graphql\+)?json\s*(;|,|$)/i.test(contentType ?? '')

export const badRequest = (message: string, status = 400): GraphQLError =>
  new GraphQLError(message, { extensions: { code: 'BAD_REQUEST', http: { status } } })

function parseOrRefuse(text: string, what: string, limits: Limits): unknown {
  try {
    return parseBoundedJson(text, limits)
  } catch (error) {
    throw error instanceof ApiError ? error : badRequest(`${what} is not valid JSON.`)
  }
}

export function paramsOfBody(body: Buffer, limits: Limits): RequestParams {
  // Decoding would put U+FFFD in place of the bytes, and that would be stored.
  if (!isUtf8(body)) throw badRequest('The request body is not UTF-8.')
  const params = parseOrRefuse(body.toString(), 'The request body', limits)
  if (typeof params === 'object' && params !== null && !Array.isArray(params)) return params
  throw badRequest('The request body must be one JSON object, with a "query".')
}

export function paramsOfUrl(url: string, limits: Limits): RequestParams {
  const search = new URL(url, 'http://localhost').searchParams
  const text = (name: string): string | undefined => search.get(name) || undefined
  const json = (name: string): Record<string, unknown> | undefined =>
    parseOrRefuse(text(name) ?? 'null', `"${name}"`, limits) as Record<string, unknown> | undefined
  return {
    query: text('query'),
    documentId: text('documentId'),
    operationName: text('operationName'),
    variables: json('variables') ?? undefined,
    extensions: json('extensions') ?? undefined,
  }
}

export async function readBody(request: Request, { bodyBytes }: Limits): Promise<Buffer> {
  const check = (bytes: number): void => {
    if (bytes <= bodyBytes) return
    throw limitExceeded(`The request body is larger than ${bodyBytes} bytes. Split it.`, { http: { status: 413 } })
  }
  check(Number(request.headers.get('content-length') ?? 0))
  // Where a framework has parsed the body already, there is only its text.
  if (!request.body) {
    const body = Buffer.from(await request.text())
    check(body.length)
    return body
  }
  // Not `for await`: leaving that early destroys the socket before the refusal is sent.
  const reader = request.body.getReader()
  const chunks: Uint8Array[] = []
  let bytes = 0
  for (let step = await reader.read(); !step.done; step = await reader.read()) {
    const chunk = typeof step.value === 'string' ? Buffer.from(step.value) : step.value
    bytes += chunk.byteLength
    check(bytes)
    chunks.push(chunk)
  }
  return Buffer.concat(chunks)
}
