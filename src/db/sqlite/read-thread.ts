// The worker thread that slow-reads.ts starts.
import { parentPort, workerData } from 'node:worker_threads'
import { errorMessage, errorProperty } from '../errors.ts'
import { SqliteConnection } from './connection.ts'
import type { ReadReply, ReadRequest, ThreadData } from './slow-reads.ts'

const { file, abort }: ThreadData = workerData
const connection = new SqliteConnection(file, true, () => Atomics.load(abort, 0) !== 0)

function answer({ text, params, bytes }: ReadRequest): ReadReply {
  const budget = { bytes }
  try {
    return { rows: connection.run(text, params, undefined, budget), spent: bytes - budget.bytes }
  } catch (error) {
    const message = errorMessage(error)
    const code = errorProperty(error, 'code')
    return { error: { message, code }, spent: bytes - budget.bytes }
  }
}

parentPort?.on('message', (request: ReadRequest) => parentPort?.postMessage(answer(request)))
