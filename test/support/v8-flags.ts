import { execFileSync } from 'node:child_process'

// Test processes are short-lived and keep every core busy, so V8's background work costs more than it saves.
const WANTED = [
  // Optimise only JavaScript that is very hot, and no WebAssembly. The first flag is Node 20's, the second its successor.
  '--interrupt-budget=2000000',
  '--invocation-count-for-turbofan=30000',
  '--liftoff-only',
  // Collect garbage less often, and on one thread.
  '--min-semi-space-size=32',
  '--max-semi-space-size=32',
  '--single-threaded-gc',
]

const known = execFileSync(process.execPath, ['--v8-options'], { encoding: 'utf8' })

/** For the test workers and the Node processes that they start. Node refuses a flag that its V8 does not have. */
export const V8_FLAGS = WANTED.filter((flag) => known.includes(`  ${flag.split('=')[0]} (`))
