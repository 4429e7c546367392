// Variables, split into a shape that picks the plan and the values that fill its slots.
import {
  type ASTNode,
  type FragmentDefinitionNode,
  type GraphQLInputType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  visit,
} from 'graphql'
import { VariableSlot } from '../../sql/filter/arguments.ts'

export type Fragments = Readonly<Record<string, FragmentDefinitionNode>>

const used = new WeakMap<ASTNode, readonly string[]>()

/** The variables in a node and in the fragments that it spreads. */
export function variablesIn(root: ASTNode, fragments: Fragments): readonly string[] {
  const known = used.get(root)
  if (known) return known
  const names = new Set<string>()
  const pending = new Set<ASTNode>([root])
  for (const node of pending) {
    visit(node, {
      Variable: ({ name }) => void names.add(name.value),
      FragmentSpread: ({ name }) => void pending.add(fragments[name.value] ?? root),
    })
  }
  used.set(root, [...names])
  return [...names]
}

/** Heirloom's own enums (order, mode, types) and booleans change the SQL; every other leaf is only a parameter. */
function isParameter(type: GraphQLInputType): boolean {
  const inner = isNonNullType(type) ? type.ofType : type
  if (isListType(inner)) return isParameter(inner.ofType)
  if (isEnumType(inner)) return inner.extensions.heirloom === 'stored'
  return !isInputObjectType(inner) && inner.toString() !== 'Boolean'
}

export class VariableShape {
  key = ''
  readonly values: unknown[] = []

  /** Gives the value with slots in place of its parameters. */
  add(value: unknown, type: GraphQLInputType): unknown {
    if (value !== null && value !== undefined && isParameter(type)) {
      this.key += '?,'
      return new VariableSlot(this.values.push(value) - 1)
    }
    const inner = isNonNullType(type) ? type.ofType : type
    if (Array.isArray(value) && isListType(inner)) {
      this.key += '['
      const items = value.map((item) => this.add(item, inner.ofType))
      this.key += ']'
      return items
    }
    if (value && isInputObjectType(inner)) {
      const fields = inner.getFields()
      const object: Record<string, unknown> = {}
      this.key += '{'
      for (const [name, item] of Object.entries(value)) {
        this.key += `${name}:`
        const field = fields[name]
        if (field) object[name] = this.add(item, field.type)
      }
      this.key += '}'
      return object
    }
    this.key += `${JSON.stringify(value)},`
    return value
  }
}
