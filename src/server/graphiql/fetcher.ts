// Runs in the browser, as the text of its one function, so it can import nothing but types.
import type { StatementRecord } from '../../read/operation-context.ts'

interface Result {
  extensions?: { sql?: StatementRecord[] }
}

interface Observer {
  next(result: Result): void
  error(error: unknown): void
  complete(): void
}

type Fetcher = (params: { operationName?: string }, options?: { headers?: Record<string, string> }) => Promise<unknown>

/** Posts GraphiQL's operations, follows its subscriptions, and moves each result's statements to `show`. */
export function createFetcher(show: (statements: StatementRecord[] | undefined) => void): Fetcher {
  function withoutSql({ extensions, ...result }: Result): Result {
    const { sql, ...others } = extensions ?? {}
    show(sql)
    return Object.keys(others).length > 0 ? { ...result, extensions: others } : result
  }

  async function follow(body: ReadableStream<BufferSource>, observer: Observer): Promise<void> {
    const reader = body.pipeThrough(new TextDecoderStream()).getReader()
    let rest = ''
    for (let step = await reader.read(); !step.done; step = await reader.read()) {
      const events = (rest + step.value).split('\n\n')
      rest = events.pop() ?? ''
      for (const event of events) {
        const data = event.split('\n').find((line) => line.startsWith('data: {'))
        if (data) observer.next(withoutSql(JSON.parse(data.slice('data: '.length))))
      }
    }
    observer.complete()
  }

  return async (params, options) => {
    const headers = new Headers({
      accept: 'application/graphql-response+json, application/json, text/event-stream',
      'content-type': 'application/json',
    })
    for (const [name, value] of Object.entries(options?.headers ?? {})) headers.set(name, value)
    const isUserOperation = params.operationName !== 'IntrospectionQuery'
    if (isUserOperation) show(undefined)
    const stop = new AbortController()
    const body = JSON.stringify(params)
    const response = await fetch(location.pathname, { method: 'POST', headers, body, signal: stop.signal })
    const stream = response.body
    if (!stream || !response.headers.get('content-type')?.startsWith('text/event-stream'))
      return isUserOperation ? withoutSql(await response.json()) : response.json()
    return {
      subscribe(observer: Observer) {
        follow(stream, observer).catch((error) => stop.signal.aborted || observer.error(error))
        return { unsubscribe: () => stop.abort() }
      },
    }
  }
}
