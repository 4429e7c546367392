import type { Line, Outline } from '../outline.ts'

export interface Neighbourhood extends Outline {
  /** How many related types were left out because of the limit. */
  readonly omitted: number
}

/** A type with its bases, its subtypes, and up to `limit` of the types that it or its bases are related to. */
export function neighbourhood({ boxes, lines }: Outline, focus: string, limit: number): Neighbourhood {
  const inheritance = lines.filter((line) => !line.counts)
  function reachable(from: 'from' | 'to', to: 'from' | 'to'): Set<string> {
    const names = new Set([focus])
    for (const name of names) for (const line of inheritance) if (line[from] === name) names.add(line[to])
    return names
  }
  const withSupertypes = reachable('from', 'to')
  const hierarchy = new Set([...withSupertypes, ...reachable('to', 'from')])
  const touches = (line: Line): boolean => withSupertypes.has(line.from) || withSupertypes.has(line.to)
  const relations = lines.filter((line) => line.counts && touches(line))
  // Targets of its relations come before the types that point at it.
  const related = [...new Set([...relations.map((line) => line.to), ...relations.map((line) => line.from)])].filter(
    (name) => !hierarchy.has(name),
  )
  const shown = new Set([...hierarchy, ...related.slice(0, limit)])
  return {
    boxes: boxes.filter((box) => shown.has(box.name)),
    lines: [...inheritance, ...relations].filter((line) => shown.has(line.from) && shown.has(line.to)),
    omitted: Math.max(0, related.length - limit),
  }
}
