import { execFile } from 'node:child_process'
import { promisify } from 'node:util'
import { BUILD, CACHE, commandOf } from './paths.mjs'

/** Runs the built command away from the demo's config, and gives what it printed. */
export async function heirloom(...args) {
  const { stdout } = await promisify(execFile)(process.execPath, [commandOf(BUILD), ...args], {
    cwd: CACHE,
    maxBuffer: 2 ** 28,
  })
  return stdout
}
