import { GraphQLError } from 'graphql'
import type { Diagnostic } from './types.ts'

export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'NOT_FOUND'
  | 'UNIQUE_VIOLATION'
  | 'FOREIGN_KEY_VIOLATION'
  | 'VERSION_CONFLICT'
  | 'RULE_VIOLATION'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'LIMIT_EXCEEDED'
  | 'INVALID_ROW'
  | 'UNAVAILABLE'

/** An error that a client may see: its message uses the API's names and contains no SQL. */
export class ApiError extends GraphQLError {
  constructor(
    readonly code: ErrorCode,
    message: string,
    extensions: Record<string, unknown> = {},
  ) {
    super(message, { extensions: { code, ...extensions } })
  }
}

export const badInput = (message: string): ApiError => new ApiError('BAD_USER_INPUT', message)

/** A fault in how Heirloom was set up. The commands print its message alone, with no stack. */
export class SetupError extends Error {
  override name = 'SetupError'
}

/** Every error found in a schema. */
export class ModelError extends SetupError {
  override name = 'ModelError'

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, 'error')).join('\n'))
  }
}

export function formatDiagnostic({ location, message, hint }: Diagnostic, level: 'error' | 'warning'): string {
  const prefix = location ? `${location.file}:${location.line}: ` : ''
  return `${prefix}${level}: ${message}${hint ? `\n  hint: ${hint}` : ''}`
}
