// Measures a parsed document before it is validated, since validation itself can be made slow.
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql'
import { DEFAULT_LIMITS, type Limits, limitExceeded, maxNesting, selectionTooDeep, tooManyFields } from './limits.ts'
import { tooMuchInput, VariableUsage, variableUsages } from './variable-usage.ts'

/** The usual introspection query has about 230, and each one is answered for every type. */
const INTROSPECTION_FIELDS = 1000
/** Validation compares every two fields that share a path in the response, and every two fragments. */
const COMPARISONS = 1_000_000
/** In characters. Longer selections are not checked for duplicates. */
const LONGEST_COPY = 1000

/** What the operation selects at one path in the response. */
interface PathStats {
  readonly depth: number
  readonly introspects: boolean
  readonly children: Map<string, PathStats>
  /** A fragment that is spread here again brings the same nodes, which validation compares only once. */
  readonly seen: Set<SelectionNode>
  /** The cost of comparing one more field with those that are here already. */
  weight: number
  spreads: number
}

const newPathStats = (depth: number, introspects: boolean): PathStats => ({
  depth,
  introspects,
  children: new Map(),
  seen: new Set(),
  weight: 0,
  spreads: 0,
})

export function checkSelections(document: DocumentNode, limits: Limits): void {
  const fragments = new Map<string, FragmentDefinitionNode>()
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION) fragments.set(definition.name.value, definition)
  }
  const expanding = new Set<FragmentDefinitionNode>()
  const reached = new Set<unknown>()
  const setsWithCopies = new Set<SelectionSetNode>()
  const maxVariables = Math.max(limits.fields, DEFAULT_LIMITS.fields)
  let stepsLeft = 10 * Math.max(limits.fields, DEFAULT_LIMITS.fields)
  let comparisonsLeft = COMPARISONS
  let fields = 0
  let introspected = 0
  let usage = new VariableUsage()
  let bytesLeft = Math.max(limits.bodyBytes, document.loc?.end ?? 0)

  const compare = (cost: number): void => {
    comparisonsLeft -= cost
    if (comparisonsLeft < 0)
      throw limitExceeded('The operation repeats too many fields or fragments in one place. Merge them.')
  }

  function enter(node: FieldNode, parent: PathStats, isCopy: boolean): PathStats {
    const key = (node.alias ?? node.name).value
    const introspects = parent.introspects || node.name.value === '__schema' || node.name.value === '__type'
    const stats = parent.children.get(key) ?? newPathStats(parent.depth + 1, introspects)
    parent.children.set(key, stats)
    if (introspects ? ++introspected > INTROSPECTION_FIELDS : ++fields > limits.fields) {
      throw tooManyFields(introspects ? { ...limits, fields: INTROSPECTION_FIELDS } : limits)
    }
    if (!introspects && stats.depth > limits.depth) throw selectionTooDeep(limits)
    if (isCopy) return stats
    bytesLeft -= argumentsLength(node)
    if (bytesLeft < 0) throw tooMuchInput(limits)
    usage.addArguments(node)
    if (!markSeen(parent, node)) return stats
    const weight = 1 + argumentsLength(node) / 4
    compare(stats.weight === 0 ? 0 : stats.weight + weight)
    stats.weight += weight
    return stats
  }

  function walk(set: SelectionSetNode, stats: PathStats, nesting: number): void {
    if (nesting > maxNesting(limits)) throw selectionTooDeep(limits)
    const originalOf = copyFinder()
    for (const given of set.selections) {
      if (--stepsLeft < 0) throw tooManyFields(limits)
      const node = originalOf(given)
      if (node !== given) setsWithCopies.add(set)
      if (node.kind === Kind.FIELD) {
        const inner = enter(node, stats, node !== given)
        if (node.selectionSet) walk(node.selectionSet, inner, nesting + 1)
      } else if (node.kind === Kind.INLINE_FRAGMENT) walk(node.selectionSet, stats, nesting + 1)
      else {
        if (markSeen(stats, node)) compare(stats.spreads++)
        const fragment = fragments.get(node.name.value)
        // Validation reports a cycle, or an unknown name.
        if (!fragment || expanding.has(fragment)) continue
        reached.add(fragment)
        expanding.add(fragment)
        walk(fragment.selectionSet, stats, nesting + 1)
        expanding.delete(fragment)
      }
    }
  }

  // Fragments that no operation uses are validated too.
  for (const kind of [Kind.OPERATION_DEFINITION, Kind.FRAGMENT_DEFINITION]) {
    for (const definition of document.definitions) {
      if (definition.kind !== kind || !('selectionSet' in definition) || reached.has(definition)) continue
      fields = 0
      introspected = 0
      usage = new VariableUsage()
      if (definition.kind === Kind.OPERATION_DEFINITION) {
        if ((definition.variableDefinitions?.length ?? 0) > maxVariables) {
          throw limitExceeded(`The operation has more than ${maxVariables} variables. Pass lists instead.`)
        }
        variableUsages.set(definition, usage)
      }
      walk(definition.selectionSet, newPathStats(0, false), 1)
    }
  }
  // A selection that is written twice means nothing more, so validation is spared comparing the copies.
  for (const set of setsWithCopies) {
    const originalOf = copyFinder()
    set.selections = set.selections.filter((node) => originalOf(node) === node)
  }
}

/** Adds the node to those seen, and says whether it is new. */
const markSeen = ({ seen }: PathStats, node: SelectionNode): boolean => seen.size < seen.add(node).size

/** Gives the first selection that has the same text, which may be the one that it was given. */
function copyFinder(): (node: SelectionNode) => SelectionNode {
  const firsts = new Map<string, SelectionNode>()
  return (node) => {
    const text = node.loc?.source.body.slice(node.loc.start, node.loc.end)
    if (text === undefined || text.length > LONGEST_COPY) return node
    const first = firsts.get(text) ?? node
    firsts.set(text, first)
    return first
  }
}

const argumentsLength = ({ arguments: given }: FieldNode): number =>
  (given?.at(-1)?.loc?.end ?? 0) - (given?.[0]?.loc?.start ?? 0)
