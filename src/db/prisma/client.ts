import { once } from 'node:events'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import type { GetPrismaClientConfig } from '@prisma/client/runtime/client'
import type { SqlDriverAdapterFactory } from '@prisma/driver-adapter-utils'
import type { Model } from '../../model/types.ts'
import type { Backend } from '../backend.ts'
import { startThread } from '../thread.ts'
import { clientFiles } from './client-names.ts'
import { type ClientMetadata, clientMetadata } from './metadata.ts'

/** Prisma Client for the served schema. It is made at run time, so its models have no static types. */
// biome-ignore lint/suspicious/noExplicitAny: callers narrow it to their own generated client's type
export type PrismaClient = any

type Runtime = typeof import('@prisma/client/runtime/client')

/** Up to this many tables, starting a thread would take longer than the work. */
const FEW_TABLES = 20

const require = createRequire(import.meta.url)

/** Loaded on first use: a gateway that only reads never pays for it. */
const prismaRuntime = (): Runtime => require('@prisma/client/runtime/client')

export class LazyClient {
  private client: PrismaClient
  private loading: Promise<void> | undefined

  constructor(
    private readonly model: Model,
    private readonly adapter: SqlDriverAdapterFactory,
    private readonly backend: Backend,
  ) {}

  /** Blocks the event loop, once, unless `load` has finished. */
  get(): PrismaClient {
    this.client ??= this.build(clientMetadata(clientFiles(this.model)))
    return this.client
  }

  /** Does the slow part of `get` on another thread, so that other requests go on. */
  async load(): Promise<void> {
    if (this.client || this.model.tables.length <= FEW_TABLES) return
    this.loading ??= this.loadOnThread().finally(() => {
      this.loading = undefined
    })
    await this.loading
  }

  async close(): Promise<void> {
    await this.loading?.catch(() => {})
    await this.client?.$disconnect()
  }

  private async loadOnThread(): Promise<void> {
    const thread = startThread(import.meta.url, 'metadata-thread', clientFiles(this.model))
    const [metadata] = await once(thread, 'message')
    this.client ??= this.build(metadata)
  }

  private build(metadata: ClientMetadata): PrismaClient {
    const { version }: { version: string } = require('@prisma/client/package.json')
    const Client = prismaRuntime().getPrismaClient({
      ...metadata,
      previewFeatures: [],
      clientVersion: version,
      engineVersion: version,
      activeProvider: this.backend.provider,
      inlineSchema: clientFiles(this.model)
        .map(([, text]) => text)
        .join('\n'),
      compilerWasm: queryCompiler(this.backend.prisma.queryCompiler),
    })
    keepBatchesInTransaction(Client.prototype)
    return new Client({ adapter: this.adapter, errorFormat: 'minimal' })
  }
}

/** Prisma gives `$transaction([…])` a connection of its own even inside a transaction, which it would then outlive. */
function keepBatchesInTransaction(prototype: PrismaClient): void {
  const { $transaction } = prototype
  prototype.$transaction = function (this: PrismaClient, work: unknown, options: unknown): Promise<unknown> {
    // Only a transaction's client lacks `$connect`.
    if (!Array.isArray(work) || this.$connect) return $transaction.call(this, work, options)
    return $transaction.call(this, async () => {
      const results: unknown[] = []
      for (const query of work) results.push(await query)
      return results
    })
  }
}

function queryCompiler(name: string): GetPrismaClientConfig['compilerWasm'] {
  const stem = `@prisma/client/runtime/query_compiler_fast_bg.${name}`
  return {
    importName: './query_compiler_fast_bg.js',
    getRuntime: async () => require(`${stem}.js`),
    // Read rather than imported, so that megabytes of base64 do not stay in the module cache.
    getQueryCompilerWasmModule: async () => {
      const source = await fs.promises.readFile(require.resolve(`${stem}.wasm-base64.js`), 'latin1')
      return WebAssembly.compile(Buffer.from(source.split('"', 2)[1] ?? '', 'base64'))
    },
  }
}
