import { createRequire } from 'node:module'
import type { ExecutionResult, OperationDefinitionNode } from 'graphql'
import { SetupError } from '../model/errors.ts'
import type { GatewayOptions, Logger } from './config/options.ts'
import { isLogLevel } from './config/validate.ts'

export interface Log extends Logger {
  /** Whether each operation gets a line. */
  readonly verbose: boolean
}

export function createLog(options: GatewayOptions): Log {
  const log = options.log ?? (process.env.HEIRLOOM_LOG || 'warn')
  if (typeof log === 'string' && !isLogLevel(log))
    throw new SetupError('HEIRLOOM_LOG must be silent, error, warn or info.')
  let logger = typeof log === 'string' ? undefined : log
  const write =
    (level: keyof Logger) =>
    (fields: object, message: string): void => {
      if (log === 'silent') return
      logger ??= toStandardError(String(log))
      logger[level](fields, message)
    }
  return {
    verbose: log === 'info' || typeof log === 'object',
    error: write('error'),
    warn: write('warn'),
    info: write('info'),
  }
}

function toStandardError(level: string): Logger {
  const pino: typeof import('pino') = createRequire(import.meta.url)('pino')
  const formatters = { level: (label: string) => ({ level: label }) }
  return pino({ level, formatters, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr)
}

/** The fields of an operation's log line. No variables, literals, claims or messages: any of them may hold a secret. */
export function operationSummary(
  requestId: string,
  { errors }: Pick<ExecutionResult, 'errors'>,
  run?: { readonly operation: OperationDefinitionNode; readonly start: number },
): object {
  return {
    requestId,
    type: run?.operation.operation,
    name: run?.operation.name?.value,
    ms: run && Math.round((performance.now() - run.start) * 10) / 10,
    errors: errors && [...new Set(errors.map((error) => error.extensions?.code))],
  }
}

/** Drivers attach connection settings and row values to their errors, so only these parts are taken. */
export function describeError(error: unknown): { type: string; message: string; code?: unknown; stack?: string } {
  if (!(error instanceof Error)) return { type: typeof error, message: String(error) }
  return {
    type: error.name,
    message: error.message,
    code: 'code' in error ? error.code : undefined,
    stack: error.stack,
  }
}
