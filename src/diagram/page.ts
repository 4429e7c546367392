import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { Model } from '../model/types.ts'
import { startApp } from './browser/app.ts'
import { describe } from './browser/describe.ts'
import { draw } from './browser/draw.ts'
import { layOut } from './browser/lay-out.ts'
import { neighbourhood } from './browser/neighbourhood.ts'
import { route } from './browser/route.ts'
import { viewport } from './browser/viewport.ts'
import { DIAGRAM_BODY, DIAGRAM_STYLE } from './markup.ts'
import { outline } from './outline.ts'

function layoutLibrary(): string {
  const folder = dirname(createRequire(import.meta.url).resolve('@dagrejs/dagre'))
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8')
  return `${read('dagre.min.js').replace(/^\/\/# sourceMappingURL=.*$/m, '')}\n${read('dagre.min.js.LEGAL.txt')}`
}

/**
 * One HTML document that loads nothing else.
 * The functions in `browser/` are embedded as their source text, so they import only types, and receive each other
 * as arguments.
 */
export function diagramPage(model: Model): string {
  const parts = Object.entries({ describe, draw, layOut, neighbourhood, route, viewport }).map(
    ([name, part]) => `${name}: ${part}`,
  )
  const script = `${layoutLibrary()}\n;(${startApp})({ dagre, ${parts.join(', ')} })`.replace(/\r\n?/g, '\n')
  const hash = createHash('sha256').update(script).digest('base64')
  const data = JSON.stringify(outline(model)).replaceAll('<', '\\u003c')
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<link rel="icon" href="data:,">
<title>Heirloom diagram</title>
<style>${DIAGRAM_STYLE}</style>
</head>
<body>${DIAGRAM_BODY}
<script type="application/json" id="outline">${data}</script>
<script>${script}</script>
</body>
</html>
`
}
