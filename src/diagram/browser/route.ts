import type { PlacedBox, Point } from './lay-out.ts'

/** A line to draw, with the points that the layout leads it through. */
export interface LayoutEdge {
  readonly from: PlacedBox
  readonly between: readonly Point[]
  readonly to: PlacedBox
  /** It runs from side to side, not from top to bottom. */
  readonly across: boolean
}

/** SVG paths. Lines that end on the same side of a box are spaced apart, and each ends straight, behind its arrowhead. */
export function route(edges: readonly LayoutEdge[]): string[] {
  interface End {
    readonly box: PlacedBox
    readonly across: boolean
    readonly sign: number
    /** Where along the side the line is headed. */
    readonly toward: number
  }
  const sides = new Map<string, End[]>()
  function end(box: PlacedBox, next: Point, across: boolean): End {
    const sign = Math.sign(across ? next.x - box.x : next.y - box.y)
    const created = { box, across, sign, toward: across ? next.y - box.y : next.x - box.x }
    const id = [box.box.name, across, sign].join()
    sides.set(id, [...(sides.get(id) ?? []), created])
    return created
  }
  const lines = edges.map(({ from, between, to, across }) => ({
    between,
    across,
    start: end(from, between[0] ?? to, across),
    finish: end(to, between.at(-1) ?? from, across),
  }))

  const offsets = new Map<End, number>()
  for (const side of sides.values()) {
    side.sort((a, b) => a.toward - b.toward)
    for (const [index, lineEnd] of side.entries()) {
      const maxOffset = (lineEnd.across ? lineEnd.box.height : lineEnd.box.width) / 2 - 9
      const gap = Math.min(18, (2 * maxOffset) / Math.max(1, side.length - 1))
      const previous = side[index - 1]
      const before = (previous && offsets.get(previous)) ?? -maxOffset - gap
      offsets.set(
        lineEnd,
        Math.min(Math.max(lineEnd.toward, before + gap), maxOffset - gap * (side.length - 1 - index)),
      )
    }
  }

  function point(lineEnd: End, distance: number): Point {
    const { box, across, sign } = lineEnd
    const offset = offsets.get(lineEnd) ?? 0
    return across
      ? { x: box.x + sign * (box.width / 2 + distance), y: box.y + offset }
      : { x: box.x + offset, y: box.y + sign * (box.height / 2 + distance) }
  }

  /** How far a line must go straight to clear the larger boxes beside its own. */
  function clearance({ box, across }: End): number {
    const [axis, size] = across ? (['x', 'width'] as const) : (['y', 'height'] as const)
    const rank = edges.flatMap(({ from, to }) => [from, to]).filter((other) => other[axis] === box[axis])
    return (Math.max(...rank.map((other) => other[size])) - box[size]) / 2
  }

  return lines.map(({ between, across, start, finish }) => {
    const [first, last] = [point(start, 0), point(finish, 0)]
    let at = point(start, Math.max(8, clearance(start)))
    let path = `M${first.x} ${first.y}L${at.x} ${at.y}`
    for (const next of [...between, point(finish, Math.max(13, clearance(finish)))]) {
      const [x, y] = [(at.x + next.x) / 2, (at.y + next.y) / 2]
      path += `C${across ? [x, at.y, x, next.y] : [at.x, y, next.x, y]} ${next.x} ${next.y}`
      at = next
    }
    return `${path}L${last.x} ${last.y}`
  })
}
