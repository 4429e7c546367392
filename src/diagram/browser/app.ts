import type * as Dagre from '@dagrejs/dagre'
import type { Box, Outline } from '../outline.ts'
import type { CreateElement, describe } from './describe.ts'
import type { draw } from './draw.ts'
import type { Drawing, layOut } from './lay-out.ts'
import type { neighbourhood } from './neighbourhood.ts'
import type { route } from './route.ts'
import type { viewport } from './viewport.ts'

interface Parts {
  readonly dagre: typeof Dagre
  readonly describe: typeof describe
  readonly draw: typeof draw
  readonly layOut: typeof layOut
  readonly neighbourhood: typeof neighbourhood
  readonly route: typeof route
  readonly viewport: typeof viewport
}

/** The URL's fragment says what is shown: `#Track` is that type and its neighbours, `#*` the whole model. */
export function startApp(parts: Parts): void {
  const [maxBoxes, maxNeighbours] = [40, 18]
  const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement
  const createElement: CreateElement = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties)
    element.append(...children)
    return element
  }
  const outline: Outline = JSON.parse(byId('outline').textContent ?? '')
  const boxes = [...outline.boxes].sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
  const search = byId('search') as HTMLInputElement
  const view = parts.viewport(byId('canvas'), byId('scene'))
  let drawing: Drawing

  function focused(): Box | undefined {
    const named = boxes.find((box) => `#${box.name}` === location.hash)
    if (named || location.hash === '#*' || boxes.length <= maxBoxes) return named
    // A large model opens on its best-connected type.
    const degree = ({ name }: Box): number => outline.lines.filter((line) => line.to === name).length
    return boxes.reduce((best, box) => (degree(box) > degree(best) ? box : best))
  }

  function list(): void {
    const wanted = search.value.trim().toLowerCase()
    const matches = ({ name }: { name: string }): boolean => name.toLowerCase().includes(wanted)
    const current = focused()
    const entry = (box: Box, remark = ''): HTMLElement =>
      createElement(
        'a',
        { href: `#${box.name}`, ariaCurrent: box === current ? 'true' : null },
        box.name,
        createElement('small', {}, remark),
      )
    const starts = (box: Box): number => Number(box.name.toLowerCase().startsWith(wanted))
    const byName = boxes.filter(matches).sort((a, b) => starts(b) - starts(a))
    const byField = boxes.filter((box) => !matches(box) && box.fields.some(matches))
    const entries = [
      ...byName.map((box) => entry(box, box.stereotype)),
      ...byField.map((box) => entry(box, `.${box.fields.find(matches)?.name}`)),
    ]
    byId('types').replaceChildren(
      ...(entries.length > 0 ? entries : [createElement('p', {}, 'Nothing has that name.')]),
    )
  }

  function show(limit: number): void {
    const box = focused()
    const shown = box ? parts.neighbourhood(outline, box.name, limit) : { ...outline, boxes, omitted: 0 }
    const count = `${box ? `${shown.boxes.length} of ` : ''}${boxes.length} types`
    byId('heading').replaceChildren(box ? box.name : 'Whole model', createElement('small', {}, count))
    Object.assign(byId('more'), { hidden: shown.omitted === 0, textContent: `Show ${shown.omitted} more neighbours` })
    byId('whole').hidden = !box
    byId('details').hidden = !box
    byId('details').replaceChildren(...(box ? parts.describe(outline, box, createElement) : []))
    byId('details').scrollTop = 0
    list()
    byId('types').querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' })
    drawing = parts.layOut(parts, shown, byId('canvas').getBoundingClientRect(), box?.name)
    parts.draw(byId('scene'), drawing)
    view.frame(drawing, box ? 0.6 : 0)
  }

  search.addEventListener('input', list)
  search.addEventListener('keydown', ({ key }) => key === 'Enter' && byId('types').querySelector('a')?.click())
  byId('more').addEventListener('click', () => show(boxes.length))
  byId('whole').addEventListener('click', () => location.assign('#*'))
  byId('in').addEventListener('click', () => view.zoom(1.4))
  byId('out').addEventListener('click', () => view.zoom(1 / 1.4))
  byId('fit').addEventListener('click', () => view.frame(drawing, 0))
  addEventListener('hashchange', () => show(maxNeighbours))
  show(maxNeighbours)
}
