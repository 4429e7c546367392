// What `prisma generate` would write into a client, worked out in memory.
import type { GetPrismaClientConfig } from '@prisma/client/runtime/client'
import { buildAndSerializeParamGraph } from '@prisma/param-graph-builder'
import wasm from '@prisma/prisma-schema-wasm'

export type SchemaFiles = readonly (readonly [string, string])[]
export type ClientMetadata = Pick<GetPrismaClientConfig, 'runtimeDataModel' | 'parameterizationSchema'>

type Dmmf = Parameters<typeof buildAndSerializeParamGraph>[0]

/** Takes seconds for hundreds of models. */
export function clientMetadata(files: SchemaFiles): ClientMetadata {
  const dmmf: Dmmf = JSON.parse(wasm.get_dmmf(JSON.stringify({ prismaSchema: files, noColor: true })))
  const { models, enums, types } = dmmf.datamodel
  // The client keeps no plan for an action that it cannot find here, and the engine calls `create` `createOne`.
  for (const operations of dmmf.mappings.modelOperations)
    for (const [action, field] of Object.entries(operations))
      Object.assign(operations, { [action.replace(/One$/, '')]: field })
  return {
    runtimeDataModel: { models: byName(models), enums: byName(enums), types: byName(types) },
    parameterizationSchema: buildAndSerializeParamGraph(dmmf),
  }
}

const byName = <T extends { name: string }>(items: readonly T[]): Record<string, Omit<T, 'name'>> =>
  Object.fromEntries(items.map(({ name, ...rest }) => [name, rest]))
