import { context, propagation, SpanStatusCode, trace } from '@opentelemetry/api'
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks'
import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { httpHandlers, NOTES, post, TWO_NOTES } from './support.ts'

const exporter = new InMemorySpanExporter()
const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] })

beforeAll(() => {
  trace.setGlobalTracerProvider(provider)
  context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable())
  propagation.setGlobalPropagator({
    fields: () => ['traceparent'],
    inject() {},
    extract(active, carrier, getter) {
      const [, traceId, spanId] = getter.get(carrier, 'traceparent')?.split('-') ?? []
      return traceId ? trace.setSpanContext(active, { traceId, spanId, traceFlags: 1, isRemote: true }) : active
    },
  })
})
afterAll(() => {
  for (const api of [trace, context, propagation]) api.disable()
})

async function spansOf(work) {
  exporter.reset()
  const answer = await work()
  await provider.forceFlush()
  const spans = exporter.getFinishedSpans()
  const operation = spans.find(({ attributes }) => attributes['graphql.operation.type'])
  return { answer, operation, statements: spans.filter(({ attributes }) => attributes['db.query.text']) }
}

describe.each(dialects)('spans on %s', (dialect) => {
  const api = useGateway({ dialect, schema: NOTES, seed: TWO_NOTES })

  it.each(httpHandlers)(
    "join the caller's trace, with a child for each statement, through the %s handler",
    async (handler) => {
      const [traceId, spanId] = ['1'.repeat(32), '2'.repeat(16)]
      const headers = { traceparent: `00-${traceId}-${spanId}-01` }
      const query = 'query Two { notes(where: { text: { not: "secret" } }) { id } notesAggregate { count } }'
      const { answer, operation, statements } = await spansOf(() => post(api, handler, query, { headers }))
      expect(operation).toMatchObject({
        name: 'query Two',
        parentSpanContext: { traceId, spanId },
        attributes: { 'graphql.operation.name': 'Two', 'heirloom.request.id': answer.headers['x-request-id'] },
      })
      expect(statements).toHaveLength(2)
      expect(statements.map(({ attributes }) => attributes)).toEqual(
        answer.extensions.sql.map(({ sql, rows }) => ({
          'db.system.name': dialect,
          'db.query.text': sql,
          'db.response.returned_rows': rows,
        })),
      )
      for (const { parentSpanContext, attributes } of statements) {
        expect(parentSpanContext.spanId).toBe(operation.spanContext().spanId)
        expect(attributes['db.query.text']).not.toContain('secret')
      }
    },
  )

  it("cover a mutation's statements, and mark a failure with its code", async () => {
    const query = 'mutation { createNote(data: { id: 1, owner: "secret", text: "" }) { id } }'
    const { operation, statements } = await spansOf(() => api.run(query))
    expect(operation).toMatchObject({
      status: { code: SpanStatusCode.ERROR },
      attributes: { 'error.type': 'UNIQUE_VIOLATION' },
    })
    expect(statements.map(({ name }) => name)).toContain('INSERT')
    expect(JSON.stringify(statements.map(({ attributes }) => attributes))).not.toContain('secret')
  })

  it('nest under the span that is active in process', async () => {
    const outer = trace.getTracer('test').startSpan('outer')
    const run = () => api.gateway.execute({ query: '{ notes { id } }' })
    const { operation } = await spansOf(() => context.with(trace.setSpan(context.active(), outer), run))
    expect(operation.parentSpanContext.spanId).toBe(outer.spanContext().spanId)
  })
})
