// The load generator. It shares the cores with what it measures, so it sends ready-made bytes and parses no body.
import { once } from 'node:events'
import net from 'node:net'

const PATIENCE_MS = 60_000
const SUCCESS = '{"data":{'
const received = Buffer.allocUnsafe(1 << 20)

export function encode(url, { token, ...call }) {
  const body = JSON.stringify(call)
  const lines = [
    `POST ${url.pathname} HTTP/1.1`,
    `host: ${url.host}`,
    'accept: application/json',
    'content-type: application/json',
    `content-length: ${Buffer.byteLength(body)}`,
    ...(token ? [`authorization: Bearer ${token}`] : []),
  ]
  return Buffer.from(`${lines.join('\r\n')}\r\n\r\n${body}`)
}

/** Gives the requests in turn, for ever. */
export function inTurn(requests) {
  let at = 0
  return () => requests[at++ % requests.length]
}

/** Gives a function to feed with a connection's bytes. `onEnd` gets nothing for a success, else the body's start. */
export function responseReader(onEnd) {
  let head = ''
  let left = -1
  let start = ''
  let end = ''
  return (bytes, length) => {
    let from = 0
    if (left < 0) {
      const earlier = head.length
      head += bytes.latin1Slice(0, Math.min(length, 2048))
      const gap = head.indexOf('\r\n\r\n')
      if (gap < 0) return
      const size = /^HTTP\/1\.1 200 .*?\ncontent-length: (\d+)/is.exec(head)
      if (!size) return onEnd(head)
      left = Number(size[1])
      from = gap + 4 - earlier
    }
    if (start.length < SUCCESS.length) start += bytes.latin1Slice(from, Math.min(length, from + 300))
    end = (end + bytes.latin1Slice(Math.max(from, length - 2), length)).slice(-2)
    left -= length - from
    if (left > 0) return
    // `errors` is a list, and comes either before `data` or after it.
    const failure = start.startsWith(SUCCESS) && end === '}}' ? undefined : `${start}…${end}`
    head = start = end = ''
    left = -1
    onEnd(failure)
  }
}

/**
 * Keeps one request in flight on each connection until `enough(sent, ms)`, then waits for the last answers.
 * Any answer that is not a success fails the run.
 */
export async function load({ name, url }, next, { connections, enough }) {
  const latencies = []
  let sent = 0
  let began
  let ended
  let settle
  const finished = new Promise((resolve, reject) => {
    settle = (why) => (why ? reject(new Error(`${name} failed under load: ${why}`)) : resolve())
  })
  const clients = Array.from({ length: connections }, () => {
    let sentAt
    const send = (now) => {
      if (sent > 0 && enough(sent, now - began)) return latencies.length === sent && settle()
      sent++
      sentAt = now
      socket.write(next())
    }
    const read = responseReader((failure) => {
      if (failure) return settle(failure)
      ended = performance.now()
      latencies.push(ended - sentAt)
      send(ended)
    })
    const onread = { buffer: received, callback: (length, bytes) => void read(bytes, length) }
    const socket = net.connect({ host: url.hostname, port: Number(url.port), noDelay: true, onread })
    socket.on('error', (error) => settle(error.message)).on('end', () => settle('it closed the connection'))
    return { socket, send }
  })
  let answered = -1
  const watch = setInterval(() => {
    if (latencies.length === answered) settle('it stopped answering')
    answered = latencies.length
  }, PATIENCE_MS)
  try {
    await Promise.race([finished, Promise.all(clients.map(({ socket }) => once(socket, 'connect')))])
    began = performance.now()
    for (const { send } of clients) send(performance.now())
    await finished
    return { latencies, ms: ended - began }
  } finally {
    clearInterval(watch)
    for (const { socket } of clients) socket.destroy()
  }
}
