import type { Drawing, PlacedBox, PlacedLines } from './lay-out.ts'

/** Fills `scene`. All text goes in as text content, never as markup. */
export function draw(scene: Element, { boxes, bundles, crowded = false }: Drawing): void {
  function add(parent: Element, tag: string, attributes: Record<string, string | number>, text = ''): Element {
    const element = document.createElementNS('http://www.w3.org/2000/svg', tag)
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value))
    element.textContent = text
    return parent.appendChild(element)
  }

  function drawLines({ lines, path, captions, x, y }: PlacedLines): Element {
    const group = add(scene, 'g', { class: `line ${lines[0].kind}` })
    const titles = lines.map(({ kind, from, to, label, counts }) =>
      counts ? `${from}.${label}: ${counts.join(' to ')} ${to}` : `${from} ${kind} ${to}`,
    )
    add(group, 'title', {}, titles.join('\n'))
    add(group, 'path', { d: path })
    for (const [index, text] of captions.entries())
      add(group, 'text', { x, y: y + 4 + 13 * (index - (captions.length - 1) / 2) }, text)
    return group
  }

  function drawBox({ box, rows, focused, x, y, width, height }: PlacedBox): Element {
    const isInHierarchy = bundles.some(({ lines: [line] }) => !line.counts && [line.from, line.to].includes(box.name))
    const group = add(scene, 'a', {
      href: `#${box.name}`,
      class: `box ${isInHierarchy ? 'kin' : (box.stereotype ?? '')} ${focused ? 'focus' : ''}`,
      transform: `translate(${x - width / 2} ${y - height / 2})`,
    })
    add(group, 'title', {}, box.description ?? box.name)
    add(group, 'rect', { class: 'frame', width, height, rx: 5 })
    add(group, 'rect', { class: 'head', x: 1, y: 1, width: width - 2, height: 26, rx: 4 })
    const row = (baseline: number, left: string, style: string, right: string): void => {
      add(group, 'text', { class: style, x: 10, y: baseline }, left)
      add(group, 'text', { class: 'faint', x: width - 10, y: baseline, 'text-anchor': 'end' }, right)
    }
    row(18, box.name, 'name', box.stereotype ? `«${box.stereotype}»` : '')
    for (const [index, field] of rows.entries()) row(45 + index * 17, field.name, field.key ? 'key' : '', field.type)
    return group
  }

  scene.replaceChildren()
  scene.setAttribute('class', crowded ? 'crowded' : '')
  const drawnLines = bundles.map((bundle) => ({ ...bundle.lines[0], element: drawLines(bundle) }))
  const drawnBoxes = new Map(boxes.map((placed) => [placed.box.name, drawBox(placed)]))
  for (const [name, element] of drawnBoxes) {
    const highlight = (on: boolean) => (): void => {
      scene.classList.toggle('pointing', on)
      element.classList.toggle('lit', on)
      for (const line of drawnLines.filter(({ from, to }) => from === name || to === name))
        for (const part of [line.element, drawnBoxes.get(line.from), drawnBoxes.get(line.to)])
          part?.classList.toggle('lit', on)
    }
    element.addEventListener('pointerenter', highlight(true))
    element.addEventListener('pointerleave', highlight(false))
  }
}
