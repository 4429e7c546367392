import type { Drawing } from './lay-out.ts'

export interface Viewport {
  /** Shows all of the drawing or, if that takes a scale below `minScale`, the part around its focus. */
  frame(drawing: Drawing, minScale: number): void
  zoom(factor: number): void
}

/** Dragging pans, and the wheel zooms about the pointer. */
export function viewport(canvas: HTMLElement, scene: Element): Viewport {
  let [x, y, scale] = [0, 0, 1]
  let dragged = 0
  const apply = (): void => scene.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`)

  function zoom(factor: number, atX = canvas.clientWidth / 2, atY = canvas.clientHeight / 2): void {
    const change = Math.min(4, Math.max(0.02, scale * factor)) / scale
    x = atX - (atX - x) * change
    y = atY - (atY - y) * change
    scale *= change
    apply()
  }

  function frame({ width, height, boxes }: Drawing, minScale: number): void {
    const centre = boxes.find((box) => box.focused)
    const margin = 24
    const [across, down] = [canvas.clientWidth, canvas.clientHeight]
    scale = Math.max(minScale, Math.min(1.15, (across - 2 * margin) / width, (down - 2 * margin) / height))
    const offset = (available: number, size: number, middle = size / 2): number =>
      size * scale <= available - margin
        ? (available - size * scale) / 2
        : Math.min(margin, Math.max(available - margin - size * scale, available / 2 - middle * scale))
    x = offset(across, width, centre?.x)
    y = offset(down, height, centre?.y)
    apply()
  }

  canvas.addEventListener('wheel', (event) => {
    event.preventDefault()
    const { left, top } = canvas.getBoundingClientRect()
    const pixels = event.deltaY * (event.deltaMode === 0 ? 1 : 30)
    zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top)
  })
  canvas.addEventListener('pointerdown', (down) => {
    let last = down
    dragged = 0
    const release = new AbortController()
    const move = (event: PointerEvent): void => {
      const [right, lower] = [event.clientX - last.clientX, event.clientY - last.clientY]
      last = event
      dragged += Math.abs(right) + Math.abs(lower)
      x += right
      y += lower
      apply()
    }
    addEventListener('pointermove', move, { signal: release.signal })
    for (const end of ['pointerup', 'pointercancel'])
      addEventListener(end, () => release.abort(), { signal: release.signal })
  })
  // A drag that began on a box is not a click on it.
  canvas.addEventListener('click', (event) => dragged > 4 && event.detail > 0 && event.preventDefault(), true)
  canvas.addEventListener('dragstart', (event) => event.preventDefault())
  return { frame, zoom }
}
