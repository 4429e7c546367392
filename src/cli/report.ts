import { formatDiagnostic, SetupError } from '../model/errors.ts'
import type { Diagnostic } from '../model/types.ts'

export const warn = (warning: Diagnostic): void => console.error(formatDiagnostic(warning, 'warning'))

/** Prints a failure's cause. Its stack is shown only with HEIRLOOM_DEBUG set. */
export function report(error: unknown): void {
  if (process.env.HEIRLOOM_DEBUG && error instanceof Error) console.error(error.stack)
  else if (error instanceof SetupError) console.error(error.message)
  else
    console.error(
      `${error instanceof Error ? error.message : error}\nSet HEIRLOOM_DEBUG=1 to see where this came from.`,
    )
}

export function fail(error: unknown): void {
  report(error)
  exit(1)
}

/** A config file may have left a timer or a connection open, so the process is ended, once its output is flushed. */
export function exit(status: number): void {
  process.stdout.write('', () => process.stderr.write('', () => process.exit(status)))
}
