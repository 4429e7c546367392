import type { Box, BoxField, Outline } from '../outline.ts'

export type CreateElement = (tag: string, properties: object, ...children: (Node | string)[]) => HTMLElement

/** The side panel: every field of a type, its own first and then those of each base. */
export function describe({ boxes, lines }: Outline, box: Box, createElement: CreateElement): HTMLElement[] {
  const prose = (text: string | undefined): HTMLElement[] => (text ? [createElement('p', {}, text)] : [])
  const field = ({ name, type, key, target, description }: BoxField): HTMLElement[] => [
    createElement(
      'div',
      { className: 'field' },
      createElement(key ? 'b' : 'span', {}, name),
      target ? createElement('a', { href: `#${target}` }, type) : createElement('span', {}, type),
    ),
    ...prose(description),
  ]
  const baseOf = ({ name }: Box): Box | undefined => {
    const line = lines.find(({ kind, from }) => kind === 'extends' && from === name)
    return boxes.find((other) => other.name === line?.to)
  }
  const parts = [
    createElement('h2', {}, box.name, createElement('small', {}, box.stereotype ?? '')),
    ...prose(box.description),
    ...prose(box.table && `Stored in ${box.table}`),
    ...(box.fields.length > 0 ? [createElement('h3', {}, 'Fields')] : []),
    ...box.fields.flatMap(field),
  ]
  for (let base = baseOf(box); base; base = baseOf(base))
    parts.push(
      createElement('h3', {}, 'From ', createElement('a', { href: `#${base.name}` }, base.name)),
      ...base.fields.flatMap(field),
    )
  return parts
}
