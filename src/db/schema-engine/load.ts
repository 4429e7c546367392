// Prisma's schema engine, in its WebAssembly build: the native one is downloaded, which closed networks refuse.
import fs from 'node:fs/promises'
import { createRequire } from 'node:module'
import type { SchemaEngine } from '@prisma/schema-engine-wasm'

interface Bindings {
  readonly SchemaEngine: typeof SchemaEngine
  __wbg_set_wasm(exports: WebAssembly.Exports): void
}

/** The bindings hold one instance for the whole process. */
let loaded: Promise<typeof SchemaEngine> | undefined

export function loadSchemaEngine(): Promise<typeof SchemaEngine> {
  loaded ??= instantiate()
  return loaded
}

async function instantiate(): Promise<typeof SchemaEngine> {
  const name = '@prisma/schema-engine-wasm/schema_engine_bg'
  const bindings: Bindings & WebAssembly.ModuleImports = await import(name)
  const script = createRequire(import.meta.url).resolve(name)
  const binary = await fs.readFile(script.replace(/\.js$/, '.wasm'))
  const { instance } = await WebAssembly.instantiate(binary, { './schema_engine_bg.js': bindings })
  // The engine reports a panic here, and without a listener its reason is lost.
  const onPanic = (reason: string): void => console.error(`Prisma's schema engine failed: ${reason}`)
  Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message: onPanic } })
  bindings.__wbg_set_wasm(instance.exports)
  const start = instance.exports.__wbindgen_start
  if (typeof start !== 'function') throw new Error("Prisma's schema engine has no start function.")
  start()
  return bindings.SchemaEngine
}
