import { once } from 'node:events'
import net from 'node:net'
import { expect, onTestFinished, test } from 'vitest'
import { throughProxy } from '../../bench/harness/proxy.mjs'

/** A server that answers each full line with that line. */
async function lineServer(): Promise<net.Server> {
  const server = net.createServer((socket) => {
    let line = ''
    socket.on('error', () => {})
    socket.on('data', (chunk) => {
      line += chunk
      server.emit('received')
      if (!line.endsWith('\n')) return
      socket.write(line)
      line = ''
    })
  })
  onTestFinished(() => void server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return server
}

test.each([0, 2])('the proxy counts a trip for each wait, not for each packet, at %i ms of delay', async (delayMs) => {
  const server = await lineServer()
  const url = `postgresql://127.0.0.1:${(server.address() as net.AddressInfo).port}/db`
  await throughProxy({ url }, async (db: { url: string }, proxy: { delayMs: number; trips: number }) => {
    proxy.delayMs = delayMs
    const client = net.connect(Number(new URL(db.url).port), '127.0.0.1').on('error', () => {})
    const ask = async (...packets: string[]): Promise<string> => {
      const answer = once(client, 'data')
      for (const packet of packets) {
        client.write(packet)
        await once(server, 'received')
      }
      return String((await answer)[0])
    }
    expect([await ask('one\n'), proxy.trips]).toEqual(['one\n', 1])
    expect([await ask('t', 'w', 'o\n'), proxy.trips]).toEqual(['two\n', 2])
    expect([await ask('three\n'), proxy.trips]).toEqual(['three\n', 3])
    client.destroy()
  })
})
