import { parentPort, workerData } from 'node:worker_threads'
import { clientMetadata } from './metadata.ts'

parentPort?.postMessage(clientMetadata(workerData))
