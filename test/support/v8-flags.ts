import { execFileSync } from 'node:child_process'

const known = execFileSync(process.execPath, ['--v8-options'], { encoding: 'utf8' })

/** Node refuses a flag that its V8 does not have. */
const supported = (...flags: string[]) => flags.filter((flag) => known.includes(`  ${flag.split('=')[0]} (`))

/** Optimise only JavaScript that is very hot, and no WebAssembly. The first flag is Node 20's, the second its successor. */
export const COMPILER_FLAGS = supported(
  '--interrupt-budget=2000000',
  '--invocation-count-for-turbofan=30000',
  '--liftoff-only',
)

/** Collect garbage less often, and on one thread. */
const HEAP_FLAGS = supported('--min-semi-space-size=32', '--max-semi-space-size=32', '--single-threaded-gc')

/** Test processes are short-lived and keep every core busy, so V8's background work costs more than it saves. */
export const V8_FLAGS = [...COMPILER_FLAGS, ...HEAP_FLAGS]
