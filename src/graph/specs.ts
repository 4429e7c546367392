// Fields as plain data. Pothos infers its types from literals, which a schema made at run time does not have.
import type { FieldMap, InputType, OutputType } from '@pothos/core'
import type { GraphQLResolveInfo } from 'graphql'
import type { GeneratedField } from '../read/generated-field.ts'
import type { InputObject } from '../sql/filter/arguments.ts'
import type { Context } from './context.ts'
import type { Parent } from './parent.ts'

export type GraphTypes = PothosSchemaTypes.ExtendDefaultTypes<{ Context: Context }>
export type GraphBuilder = PothosSchemaTypes.SchemaBuilder<GraphTypes>
export type OutputRef = OutputType<GraphTypes>
export type InputRef = InputType<GraphTypes>

interface Spec {
  readonly list?: boolean
  readonly description?: string
  readonly deprecated?: string
}

/** Optional unless `required`; a list's items are never null. */
export interface InputSpec extends Spec {
  readonly type: InputRef
  readonly required?: boolean
}

export type InputSpecs = Record<string, InputSpec | undefined>

export type Resolver = (parent: Parent, args: InputObject, context: Context, info: GraphQLResolveInfo) => unknown

/** Non-null unless `nullable`. */
export interface OutputSpec extends Spec {
  readonly type: OutputRef
  readonly nullable?: boolean
  readonly nullableItems?: boolean
  readonly args?: InputSpecs
  readonly generated?: GeneratedField
  readonly resolve?: Resolver
  readonly subscribe?: Resolver
}

export type OutputSpecs = Record<string, OutputSpec | undefined>

export const definedEntries = <S>(specs: Record<string, S | undefined>): [string, S][] =>
  Object.entries(specs).filter((entry): entry is [string, S] => entry[1] !== undefined)

export const specsByName = <Item extends { readonly name: string }, Result>(
  items: readonly Item[],
  make: (item: Item) => Result,
): Record<string, Result> => Object.fromEntries(items.map((item) => [item.name, make(item)]))

/** Declares the fields to Pothos, without their arguments, which `FieldInstaller` adds. */
export function outputFields(t: { field(options: object): unknown }, specs: OutputSpecs): FieldMap {
  const fields = definedEntries(specs).map(([name, spec]) => {
    const { type, list, nullable = false, nullableItems = false, args, generated, deprecated, ...rest } = spec
    const field = t.field({
      ...rest,
      type: list ? [type] : type,
      nullable: list ? { list: nullable, items: nullableItems } : nullable,
      deprecationReason: deprecated,
      extensions: { heirloom: generated },
    })
    return [name, field]
  })
  return Object.fromEntries(fields)
}
