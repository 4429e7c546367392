import { AsyncLocalStorage } from 'node:async_hooks'
import type { OnStatement } from './adapter.ts'

/** The listener for statements that Prisma Client runs outside a transaction, where nothing else names the operation. */
export const statementListener = new AsyncLocalStorage<OnStatement>()
