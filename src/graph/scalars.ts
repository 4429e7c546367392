import { Kind, type ValueNode } from 'graphql'
import { readNumber } from '../db/json.ts'
import { parseValue, scalarType } from '../db/values.ts'
import type { EnumType, Scalar, ValueType } from '../model/types.ts'
import { type Graph, perGraph } from './graph.ts'
import type { InputRef, OutputRef } from './specs.ts'

const CUSTOM_SCALARS = {
  BigInt: 'A whole number of 64 bits, as a string. Input may also be a number up to 2^53.',
  Decimal: 'An exact decimal number, as a string. Input may also be a number.',
  DateTime: 'An instant in ISO 8601, in UTC. Input may be a date alone, and means UTC unless it names a zone.',
  Bytes: 'Binary data in base64.',
  Json: 'Any JSON value.',
} as const satisfies Partial<Record<Scalar, string>>

type CustomScalar = keyof typeof CUSTOM_SCALARS

const isCustomScalar = (name: string): name is CustomScalar => name in CUSTOM_SCALARS

/** As graphql-js reads an untyped literal, but with no number rounded. */
export function literalValue(node: ValueNode, variables?: Readonly<Record<string, unknown>> | null): unknown {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return readNumber(node.value)
    case Kind.NULL:
      return null
    case Kind.VARIABLE:
      return variables?.[node.name.value]
    case Kind.LIST:
      return node.values.map((item) => literalValue(item, variables) ?? null)
    case Kind.OBJECT: {
      const entries = node.fields.map(({ name, value }) => [name.value, literalValue(value, variables)])
      return Object.fromEntries(entries.filter(([, value]) => value !== undefined))
    }
    default:
      return node.value
  }
}

export const customScalar = perGraph((graph, scalar: CustomScalar): InputRef & OutputRef => {
  const parse = (input: unknown): unknown => parseValue(scalarType(scalar), input)
  return graph.scalar(graph.names.own(scalar), {
    description: CUSTOM_SCALARS[scalar],
    serialize: parse,
    parseValue: parse,
    parseLiteral: (node, variables) => parse(literalValue(node, variables)),
  })
})

export function addCustomScalars(graph: Graph): void {
  for (const scalar of Object.keys(CUSTOM_SCALARS).filter(isCustomScalar)) customScalar(graph, scalar)
}

const storedEnum = perGraph((graph, type: EnumType) => {
  const values = type.values.map(({ name, description, deprecated }) => [
    name,
    { value: name, description, deprecationReason: deprecated },
  ])
  return graph.enum(graph.names.own(type.name), type.description, Object.fromEntries(values), { heirloom: 'stored' })
})

export const valueName = (type: ValueType): string => type.enum?.name ?? type.scalar

/** The `type` and `list` of a field or argument that holds such values. */
export function valueSpec(graph: Graph, type: ValueType): { type: InputRef & OutputRef; list: boolean } {
  const { scalar, list, enum: declared } = type
  if (declared) {
    const shared = graph.model.enums.find(({ name }) => name === declared.name)
    return { type: storedEnum(graph, shared ?? declared), list }
  }
  if (scalar === 'Enum') throw new Error('A value type is an enum, but does not say which.')
  return { type: isCustomScalar(scalar) ? customScalar(graph, scalar) : scalar, list }
}
