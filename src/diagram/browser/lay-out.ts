import type * as Dagre from '@dagrejs/dagre'
import type { Box, BoxField, Line, Outline } from '../outline.ts'
import type { route } from './route.ts'

export interface Point {
  readonly x: number
  readonly y: number
}

interface Size {
  readonly width: number
  readonly height: number
}

/** `x` and `y` are its centre. */
export interface PlacedBox extends Point, Size {
  readonly box: Box
  readonly rows: readonly BoxField[]
  readonly focused: boolean
}

/** The lines of one kind between the same two boxes. `x` and `y` are where its captions go. */
export interface PlacedLines extends Point {
  readonly lines: readonly [Line, ...Line[]]
  readonly path: string
  readonly captions: readonly string[]
}

export interface Drawing extends Size {
  readonly boxes: readonly PlacedBox[]
  readonly bundles: readonly PlacedLines[]
  /** Lines show only for the box under the pointer. */
  readonly crowded?: boolean
}

interface Style {
  readonly align?: 'UL' | 'DR'
  /** The list of lines is rotated by this fraction before Dagre gets it. */
  readonly rotation?: number
  readonly across: boolean
  readonly maxRows: number
  readonly ranksep: number
}

interface Attempt extends Drawing {
  readonly style: Style
  /** The length of its lines. Those of inheritance count twice, to keep a hierarchy together. */
  readonly lineLength: number
}

interface Tools {
  readonly dagre: typeof Dagre
  readonly route: typeof route
}

/** Lays out left to right or top to bottom, with more fields or fewer: whichever stays legible in the viewport. */
export function layOut({ dagre, route }: Tools, { boxes, lines }: Outline, viewport: Size, focus?: string): Drawing {
  const bundles = new Map<string, [Line, ...Line[]]>()
  for (const line of lines) {
    const id = [line.from, line.to, line.kind].join()
    bundles.set(id, [line, ...(bundles.get(id) ?? [])])
  }
  const captionsOf = (bundle: Line[]): string[] => bundle.flatMap((line) => line.label ?? [])

  function measure(box: Box, maxRows: number): Omit<PlacedBox, 'x' | 'y'> {
    const focused = box.name === focus
    const rowLimit = focused ? 12 : maxRows
    const stored = rowLimit > 0 ? box.fields.filter((field) => !field.target) : []
    const rest = { name: '', type: `${stored.length - rowLimit} more`, key: false }
    const rows = stored.length > rowLimit + 1 ? [...stored.slice(0, rowLimit), rest] : stored
    const heading = box.name.length + (box.stereotype ? box.stereotype.length + 3 : 0)
    const letters = Math.max(heading, ...rows.map(({ name, type }) => name.length + type.length + 2))
    return { box, rows, focused, width: letters * 7.3 + 20, height: 28 + (rows.length > 0 ? rows.length * 17 + 10 : 0) }
  }

  /** A loop, on the side where the layout has left room for it. */
  function loop(box: PlacedBox, captions: readonly string[], across: boolean): Point & { path: string } {
    const [right, bottom] = [box.x + box.width / 2, box.y + box.height / 2]
    const half = Math.max(0, ...captions.map((text) => text.length * 3.35))
    return across
      ? { x: box.x + 16 + half, y: bottom + 14, path: `M${box.x - 10} ${bottom}c-8 28 28 28 20 0` }
      : { x: right + 26 + half, y: box.y, path: `M${right} ${box.y - 9}c28 -8 28 26 0 18` }
  }

  function attempt(style: Style): Attempt {
    const { across, maxRows, ranksep, align, rotation = 0 } = style
    const graph = new dagre.graphlib.Graph({ multigraph: true })
    graph.setGraph({ rankdir: across ? 'LR' : 'TB', nodesep: across ? 14 : 24, edgesep: 12, ranksep, align })
    for (const box of boxes) graph.setNode(box.name, measure(box, maxRows))
    const rotated = [...bundles]
    rotated.push(...rotated.splice(0, rotation * rotated.length))
    for (const [id, bundle] of rotated) {
      const [{ from, to, counts }] = bundle
      const captions = captionsOf(bundle)
      const width = Math.max(0, ...captions.map((text) => text.length * 6.7))
      graph.setEdge(to, from, { width, height: captions.length * 13, labelpos: 'c', weight: counts ? 1 : 4 }, id)
    }
    dagre.layout(graph)

    const placed = (name: string): PlacedBox => graph.node(name)
    const { width = 1, height = 1 } = boxes.length > 0 ? graph.graph() : {}
    const edges = [...bundles].map(([id, lines]) => {
      const { points = [], x = 0, y = 0 } = graph.edge({ v: lines[0].to, w: lines[0].from, name: id })
      const [from, to] = [placed(lines[0].from), placed(lines[0].to)]
      return { lines, captions: captionsOf(lines), x, y, from, to, between: points.slice(1, -1).reverse(), across }
    })
    const open = edges.filter(({ from, to }) => from !== to)
    const paths = route(open)
    const routed = edges.map((edge) =>
      edge.from === edge.to
        ? { ...edge, ...loop(edge.from, edge.captions, across) }
        : { ...edge, path: paths[open.indexOf(edge)] ?? '' },
    )
    const lineLength = open.reduce((sum, { lines, from, between, to }) => {
      const points = [from, ...between, to]
      const steps = points
        .slice(1)
        .map(({ x, y }, index) => Math.hypot(x - (points[index]?.x ?? 0), y - (points[index]?.y ?? 0)))
      return sum + steps.reduce((a, b) => a + b) * (lines[0].counts ? 1 : 2)
    }, 0)
    return { width, height, boxes: boxes.map((box) => placed(box.name)), bundles: routed, style, lineLength }
  }

  /** Alphabetical columns, for a model with so many lines that no layout makes them legible. */
  function layOutInColumns(): Drawing {
    const sized = boxes.map((box) => measure(box, 0))
    const area = sized.reduce((sum, box) => sum + (box.width + 30) * (box.height + 10), 0)
    const perColumn = Math.ceil(Math.sqrt((area * viewport.height) / viewport.width) / 38)
    const placed = new Map<string, PlacedBox>()
    let left = 0
    for (let first = 0; first < sized.length; first += perColumn) {
      const column = sized.slice(first, first + perColumn)
      const width = Math.max(...column.map((box) => box.width))
      for (const [row, box] of column.entries())
        placed.set(box.box.name, { ...box, width, x: left + width / 2, y: 38 * row + 14 })
      left += width + 20
    }
    const routed = [...bundles.values()].map((lines): PlacedLines => {
      const [from, to] = [placed.get(lines[0].from), placed.get(lines[0].to)]
      const [path = ''] = !from || !to || from === to ? [] : route([{ from, between: [], to, across: from.x !== to.x }])
      return { lines, captions: [], x: 0, y: 0, path }
    })
    return { width: left - 20, height: 38 * perColumn, boxes: [...placed.values()], bundles: routed, crowded: true }
  }

  if (boxes.length > 60 || lines.length > 150) return layOutInColumns()
  const scale = ({ width, height }: Size): number => Math.min(viewport.width / width, viewport.height / height)
  const bestDirection = (maxRows: number): Attempt => {
    const across = attempt({ across: true, maxRows, ranksep: 72 })
    const down = attempt({ across: false, maxRows, ranksep: 56 })
    return scale(down) >= Math.min(1.1, scale(across)) ? down : across
  }
  const detailed = bestDirection(6)
  const first = scale(detailed) >= 0.8 ? detailed : bestDirection(0)
  if (lines.length > 60) return first

  // Dagre's results differ widely with its settings, and a small graph is quick to lay out again.
  const cost = (drawing: Attempt): number => drawing.lineLength / Math.min(1, scale(drawing)) ** 2
  const variations = [0, 0.2, 0.4, 0.6, 0.8].flatMap((rotation) =>
    ([undefined, 'UL', 'DR'] as const).map((align) => ({ rotation, align })),
  )
  const { style, width, height } = variations.reduce((best, variation) => {
    const other = attempt({ ...first.style, ...variation })
    return cost(other) < 0.98 * cost(best) ? other : best
  }, first)
  // Spare space goes between the ranks, where lines bend.
  const spare = (viewport.width / width / (viewport.height / height)) ** (style.across ? 1 : -1)
  return attempt({ ...style, ranksep: style.ranksep * Math.min(style.across ? 3 : 1.8, Math.max(1, spare)) })
}
