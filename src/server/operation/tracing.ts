// Spans go to whichever OpenTelemetry SDK the process has registered. With none, this does next to nothing.
import { context, propagation, type Span, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api'
import type { ExecutionResult, OperationDefinitionNode } from 'graphql'
import type { StatementRecord } from '../../read/operation-context.ts'
import type { Incoming } from './context.ts'

const HEADERS = { keys: (): string[] => [], get: (incoming: Incoming, name: string) => incoming.header(name) }

export class Trace {
  private constructor(private readonly span: Span) {}

  static start(operation: OperationDefinitionNode, incoming: Incoming): Trace | undefined {
    const active = context.active()
    const parent = trace.getSpan(active) ? active : propagation.extract(active, incoming, HEADERS)
    const name = operation.name?.value
    const title = name ? `${operation.operation} ${name}` : operation.operation
    const span = trace.getTracer('heirloom').startSpan(title, { kind: SpanKind.SERVER }, parent)
    if (!span.isRecording()) return undefined
    span.setAttributes({
      'graphql.operation.type': operation.operation,
      'graphql.operation.name': name,
      'heirloom.request.id': incoming.id,
    })
    return new Trace(span)
  }

  /** Makes the operation the parent of the spans that `work` starts. */
  within<T>(work: () => T): T {
    return context.with(trace.setSpan(context.active(), this.span), work)
  }

  statement({ sql, ms, rows }: StatementRecord, system: string): void {
    const attributes = { 'db.system.name': system, 'db.query.text': sql, 'db.response.returned_rows': rows }
    const end = performance.now()
    const options = { kind: SpanKind.CLIENT, startTime: end - ms, attributes }
    const parent = trace.setSpan(context.active(), this.span)
    trace
      .getTracer('heirloom')
      .startSpan(/\w+/.exec(sql)?.[0].toUpperCase() ?? system, options, parent)
      .end(end)
  }

  end({ errors }: ExecutionResult): void {
    const code = errors?.[0]?.extensions.code
    if (errors) this.span.setStatus({ code: SpanStatusCode.ERROR }).setAttribute('error.type', String(code ?? '_OTHER'))
    this.span.end()
  }
}
