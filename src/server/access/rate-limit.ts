import { LRUCache } from 'lru-cache'
import { stringifyJson } from '../../db/json.ts'
import type { RateLimitOptions } from '../config/options.ts'
import { limitExceeded } from '../limits/limits.ts'
import type { Caller } from '../operation/context.ts'

const MAX_CALLERS = 100_000

/** One IPv6 subscriber has a whole /64 of addresses to choose from. */
export function networkOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean))
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0')
  return [...head, ...zeros, ...tail].slice(0, 4).join(':')
}

/** A token bucket for each caller, in this process. Gives the function that counts a request, or refuses it. */
export function rateLimiter({ requests, seconds, key }: RateLimitOptions): (caller: Caller) => void {
  const perMs = requests / (seconds * 1000)
  const buckets = new LRUCache<string, { left: number; at: number }>({
    max: MAX_CALLERS,
    maxSize: 100 * MAX_CALLERS,
    sizeCalculation: (_, name) => name.length,
  })

  function nameOf({ claims, incoming }: Caller): string {
    const chosen = key && incoming.request && key({ request: incoming.request, claims })
    if (chosen) return `key ${chosen}`
    const subject = claims?.sub ?? undefined
    return subject === undefined ? `address ${networkOf(incoming.address ?? '')}` : `sub ${stringifyJson(subject)}`
  }

  return (caller) => {
    const name = nameOf(caller)
    const at = performance.now()
    const bucket = buckets.get(name)
    const left = bucket ? Math.min(requests, bucket.left + (at - bucket.at) * perMs) : requests
    if (left >= 1) return void buckets.set(name, { left: left - 1, at })
    const wait = Math.ceil((1 - left) / perMs / 1000)
    throw limitExceeded(`More than ${requests} requests in ${seconds} s. Try again in ${wait} s.`, {
      http: { status: 429, headers: { 'retry-after': String(wait) } },
    })
  }
}
