// Polls, since file events are lost when an editor replaces a file, and across container mounts.
import fs from 'node:fs'
import path from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const POLL_MS = 150

export interface Watcher {
  /** Calls `onChange`, one call at a time, for changes since the watcher was made. */
  start(onChange: () => Promise<void>): void
  stop(): Promise<void>
}

/** Each location is a file, or a folder of `.prisma` files. */
export function watch(locations: () => readonly string[]): Watcher {
  const snapshot = (): string => locations().map(fingerprint).join('\n')
  let handled = snapshot()
  let stopped = false
  let running: Promise<void> | undefined

  async function poll(onChange: () => Promise<void>): Promise<void> {
    for (let seen = handled; !stopped; await sleep(POLL_MS)) {
      const before = seen
      seen = snapshot()
      // Wait until the files stop changing, since a half-written schema would be pushed too.
      if (seen !== before || seen === handled) continue
      handled = seen
      await onChange()
    }
  }

  return {
    start(onChange) {
      running = poll(onChange)
    },
    async stop() {
      stopped = true
      await running
    },
  }
}

function fingerprint(location: string): string {
  try {
    const stat = fs.statSync(location)
    if (!stat.isDirectory()) return `${location} ${stat.mtimeMs} ${stat.size} ${stat.ino}`
    return fs
      .readdirSync(location, { withFileTypes: true })
      .filter((entry) =>
        entry.isDirectory() ? !/^(\.|node_modules$)/.test(entry.name) : entry.name.endsWith('.prisma'),
      )
      .map((entry) => fingerprint(path.join(location, entry.name)))
      .join('\n')
  } catch {
    return ''
  }
}
