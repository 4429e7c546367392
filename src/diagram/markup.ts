// The fixed part of the diagram page.

const marker = (id: string, size: number, shape: string): string =>
  `<marker id="${id}" viewBox="0 0 12 12" refX="11" refY="6" markerWidth="${size}" markerHeight="${size}" markerUnits="userSpaceOnUse" orient="auto-start-reverse">${shape}</marker>`

const arrow = (kind: string): string =>
  marker(`${kind}-end`, 11, `<path d="M1 2 11 6 1 10z" style="fill: var(--${kind})"/>`)

const legend = (kind: string, meaning: string): string =>
  `<span><svg width="40" height="16" aria-hidden="true"><g class="line ${kind}"><path d="M2 8H38"/></g></svg>${meaning}</span>`

export const DIAGRAM_BODY = `
<nav>
  <input id="search" type="search" placeholder="Find a type or field" aria-label="Find a type or field" autocomplete="off">
  <div id="types"></div>
</nav>
<main>
  <header>
    <h1 id="heading"></h1>
    <button id="more" type="button" hidden></button>
    <button id="whole" type="button">Whole model</button>
    <button id="out" type="button" aria-label="Zoom out">−</button>
    <button id="in" type="button" aria-label="Zoom in">+</button>
    <button id="fit" type="button">Fit</button>
  </header>
  <svg id="canvas">
    <defs>
      ${marker('kin-end', 16, '<path d="M1 1 11 6 1 11z" style="fill: var(--ground); stroke: var(--kin)"/>')}
      ${['relation', 'join', 'link'].map(arrow).join('')}
    </defs>
    <g id="scene"></g>
  </svg>
  <footer>
    ${legend('extends', 'subtype of')}${legend('implements', 'implements')}${legend('relation', 'foreign key')}
    ${legend('join', 'many to many')}${legend('link', 'link')}
    <span>Point at a type to trace its lines; click it to focus.</span>
  </footer>
</main>
<aside id="details" hidden></aside>`

export const DIAGRAM_STYLE = `
:root { color-scheme: light dark; --ground: #f6f7f9; --paper: #fff; --ink: #1c2330; --faint: #626c7c; --rule: #d3d8e0;
  --head: #e9edf3; --kin: #7045c9; --kin-head: #ece4fb; --relation: #6b7686; --join: #0a7f6c; --join-head: #daf1ec;
  --link: #b95c00; --focus: #1f62d8 }
@media (prefers-color-scheme: dark) {
  :root { --ground: #14171d; --paper: #1d222b; --ink: #e4e8ef; --faint: #98a2b3; --rule: #39414f; --head: #2a313d;
    --kin: #b394f5; --kin-head: #382d55; --relation: #8b96a8; --join: #46c7b0; --join-head: #1c423c; --link: #f0a04b;
    --focus: #74a7ff } }
* { box-sizing: border-box }
[hidden] { display: none !important }
body { margin: 0; height: 100vh; display: flex; font: 14px/1.4 system-ui, sans-serif; color: var(--ink); background: var(--ground) }
nav, aside, header, footer { background: var(--paper); border: 0 solid var(--rule) }
nav { flex: 0 0 230px; display: flex; flex-direction: column; border-right-width: 1px; min-width: 0 }
input, button { font: inherit; color: inherit; background: var(--paper); border: 1px solid var(--rule); border-radius: 6px; padding: 5px 10px }
button { cursor: pointer; white-space: nowrap }
input { margin: 8px }
a { color: var(--focus); text-decoration: none }
#types { overflow-y: auto; color: var(--faint) }
#types > * { display: block; margin: 0; padding: 4px 14px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
#types a { color: var(--ink) }
#types a:hover, button:hover, #types [aria-current] { background: var(--head) }
#types [aria-current] { font-weight: 600 }
small { color: var(--faint); margin-left: 6px; font-weight: 400 }
main { flex: 1; min-width: 0; display: flex; flex-direction: column }
header, footer { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; padding: 8px 14px }
header { border-bottom-width: 1px }
h1 { flex: 1; margin: 0; font-size: 15px }
footer { border-top-width: 1px; gap: 4px 18px; color: var(--faint); font-size: 12px }
footer span { display: flex; gap: 6px }
aside { flex: 0 0 300px; overflow-y: auto; padding: 0 14px 14px; border-left-width: 1px; overflow-wrap: anywhere }
aside h2 { font-size: 17px; margin: 12px 0 4px }
aside h3 { font-size: 12px; margin: 16px 0 4px; color: var(--faint) }
aside p { margin: 2px 0 6px; color: var(--faint); white-space: pre-wrap }
.field { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 10px; font: 12px/1.7 ui-monospace, monospace }
.field > :last-child { margin-left: auto }
.field span + span { color: var(--faint) }
#canvas { flex: 1; min-height: 0; width: 100%; cursor: grab; touch-action: none; user-select: none; font: 12px ui-monospace, monospace }
text { fill: var(--ink) }
.faint { fill: var(--faint) }
.name, .key { font-weight: 700 }
.frame { fill: var(--paper); stroke: var(--faint) }
.head { fill: var(--head) }
.kin .head { fill: var(--kin-head) }
.box.join .head { fill: var(--join-head) }
.focus .frame, .box:hover .frame { stroke: var(--focus); stroke-width: 3 }
.line { color: var(--relation) }
.line path { fill: none; stroke: currentColor; stroke-width: 1.3; marker-end: url(#relation-end) }
.line text { fill: currentColor; font-size: 11px; text-anchor: middle; stroke: var(--ground); stroke-width: 5; paint-order: stroke; stroke-linejoin: round }
.line.extends, .line.implements { color: var(--kin) }
.line.extends path, .line.implements path { stroke-width: 2; marker-end: url(#kin-end) }
.line.join { color: var(--join) }
.line.join path { marker-start: url(#join-end); marker-end: url(#join-end) }
.line.link { color: var(--link) }
.line.link path { marker-end: url(#link-end) }
.line.implements path, .line.link path { stroke-dasharray: 6 4 }
.pointing > :not(.lit) { opacity: 0.25 }
.crowded .line:not(.lit) { display: none }
@media (max-width: 1000px) { aside { display: none } nav { flex-basis: 160px } }
`
