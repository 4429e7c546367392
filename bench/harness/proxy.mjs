// A loopback proxy before the database. It delays and counts round trips, and knows nothing of the protocol.
import { once } from 'node:events'
import net from 'node:net'

/** Runs `work` with a copy of `db` whose URL leads through a proxy. The benchmark's own statements go direct. */
export async function throughProxy(db, work) {
  const url = new URL(db.url)
  const target = { host: url.hostname, port: Number(url.port), noDelay: true }
  const sockets = new Set()
  const delayed = { chunks: 0, ms: 0 }
  const proxy = {
    /** Added to each round trip, all of it on the way to the database. */
    delayMs: 0,
    /** How often a client has spoken first, or after an answer. What it sends without waiting is one trip. */
    trips: 0,
    /** Timers are not exact, least of all on a busy machine. */
    meanDelayMs: () => delayed.ms / delayed.chunks,
  }
  const listener = net.createServer({ noDelay: true }, (client) => {
    const database = net.connect(target)
    let answered = true
    client.on('data', (chunk) => {
      if (answered) proxy.trips++
      answered = false
      if (proxy.delayMs === 0) return database.write(chunk)
      const arrived = performance.now()
      setTimeout(() => {
        delayed.chunks++
        delayed.ms += performance.now() - arrived
        database.write(chunk)
      }, proxy.delayMs)
    })
    database.on('data', (chunk) => {
      answered = true
      client.write(chunk)
    })
    client.on('close', () => setTimeout(() => database.end(), proxy.delayMs))
    database.on('close', () => client.end())
    for (const socket of [client, database]) {
      sockets.add(socket)
      // A failure also closes the socket, which is how the other end learns of it.
      socket.on('error', () => {}).on('close', () => sockets.delete(socket))
    }
  })
  await once(listener.listen(0, '127.0.0.1'), 'listening')
  url.host = `127.0.0.1:${listener.address().port}`
  try {
    return await work({ ...db, url: url.href }, proxy)
  } finally {
    listener.close()
    for (const socket of sockets) socket.destroy()
  }
}
