// Fragments and variables let a small request stand for a large one. Here they count as if written out.
import { type ExecutionArgs, type FieldNode, Kind, type OperationDefinitionNode, type ValueNode } from 'graphql'
import { type Limits, limitExceeded } from './limits.ts'
import { sizeOf } from './size.ts'

/** How often an operation uses each variable, with its fragments expanded. */
export class VariableUsage {
  readonly uses = new Map<string, number>()
  reusesVariables = false

  addArguments(node: FieldNode): void {
    for (const { value } of node.arguments ?? []) this.addValue(value)
  }

  private addValue(node: ValueNode): void {
    if (node.kind === Kind.LIST) for (const item of node.values) this.addValue(item)
    else if (node.kind === Kind.OBJECT) for (const { value } of node.fields) this.addValue(value)
    else if (node.kind === Kind.VARIABLE) {
      const uses = this.uses.get(node.name.value) ?? 0
      this.uses.set(node.name.value, uses + 1)
      this.reusesVariables ||= uses > 0
    }
  }
}

/** Filled when a document is parsed, and kept for as long as the document is. */
export const variableUsages = new WeakMap<OperationDefinitionNode, VariableUsage>()

export const tooMuchInput = ({ bodyBytes }: Limits): Error =>
  limitExceeded(
    `With its fragments and variables written out, the operation is larger than ${bodyBytes} bytes. Split it.`,
  )

export function checkVariableReuse(
  { variableValues }: ExecutionArgs,
  operation: OperationDefinitionNode,
  limits: Limits,
): void {
  const usage = variableUsages.get(operation)
  if (!usage?.reusesVariables) return
  let left = limits.bodyBytes
  for (const { variable, defaultValue } of operation.variableDefinitions ?? []) {
    const uses = usage.uses.get(variable.name.value) ?? 0
    if (uses < 2) continue
    const written = (defaultValue?.loc?.end ?? 0) - (defaultValue?.loc?.start ?? 0)
    left -= uses * Math.max(written, sizeOf(variableValues?.[variable.name.value], left))
    if (left < 0) throw tooMuchInput(limits)
  }
}
