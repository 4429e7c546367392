import { createClient } from 'graphql-ws'
import WebSocket from 'ws'
import { token } from '../support/index.ts'

export const changeLog = (...rules) => `
/// @api.changeLog
${rules.map((rule) => `/// @api.${rule}\n`).join('')}model ChangeLog {
  id     BigInt   @id @default(autoincrement())
  type   String
  key    String
  action String
  at     DateTime
  actor  String?
  before Json?
  after  Json?
  @@index([key, id])
}`

export const latestCursor = async (api) => (await api.data('{ changesCursor }')).changesCursor

/** The events that `work` causes, as the caller in `options` is told of them afterwards. */
export async function eventsOf(api, work, { fields = 'action type before after', types, ...options } = {}) {
  const after = await latestCursor(api)
  await (typeof work === 'string' ? api.data(work) : work())
  const query = `query ($after: String, $types: [String!]) { changes(after: $after, types: $types) { ${fields} } }`
  return (await api.data(query, { ...options, variables: { after, types } })).changes
}

/** Each gives `results` as they arrive, `ended` once the server has ended the stream, and `close`. */
export const transports = {
  async SSE(url, query, { claims, variables } = {}) {
    const stop = new AbortController()
    const response = await fetch(url, {
      method: 'POST',
      signal: stop.signal,
      headers: {
        'content-type': 'application/json',
        accept: 'text/event-stream',
        ...(claims && { authorization: `Bearer ${token(claims)}` }),
      },
      body: JSON.stringify({ query, variables }),
    })
    const results = []
    async function read() {
      let text = ''
      for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
        const messages = (text + chunk).split('\n\n')
        text = messages.pop()
        for (const message of messages) {
          const data = /^event: next\ndata: (.*)$/m.exec(message)?.[1]
          if (data) results.push(JSON.parse(data))
        }
      }
    }
    return { results, ended: read().catch(() => {}), close: () => stop.abort() }
  },

  async 'graphql-ws'(url, query, { claims, variables } = {}) {
    const client = createClient({
      url: url.replace('http', 'ws'),
      webSocketImpl: WebSocket,
      retryAttempts: 0,
      connectionParams: claims && { authorization: `Bearer ${token(claims)}` },
    })
    const results = []
    let close: () => void
    const ended = new Promise<void>((resolve) => {
      close = client.subscribe(
        { query, variables },
        {
          next: (result) => results.push(result),
          error(error) {
            results.push({ errors: Array.isArray(error) ? error : [{ message: error.reason }] })
            resolve()
          },
          complete: resolve,
        },
      )
    })
    return { results, ended, close }
  },
}
