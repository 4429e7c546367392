/** In GraphiQL's own variables, so that it follows the light and dark themes. */
export const GRAPHIQL_STYLE = `
  /* GraphiQL keeps a stale drag offset for each tab, which moves it from under the pointer when it is pressed. */
  .graphiql-tab { transform: none !important }
  .graphiql-container .graphiql-response { min-width: 0; overflow: hidden }
  .graphiql-container .graphiql-response .result-window { min-height: 0 }
  .heirloom-sql {
    --line: 1px solid hsla(var(--color-neutral), var(--alpha-background-heavy));
    --faint: hsla(var(--color-neutral), var(--alpha-secondary));
    border-top: var(--line);
    margin-left: var(--px-12);
    color: hsl(var(--color-neutral));
    font-size: var(--font-size-inline-code);
    contain: inline-size;
  }
  .heirloom-sql summary { cursor: pointer; padding: var(--px-8) }
  .heirloom-sql > summary { color: var(--faint) }
  .heirloom-sql > summary b { color: hsl(var(--color-neutral)); margin: 0 var(--px-8) 0 var(--px-4) }
  .heirloom-sql .statements { max-height: 38vh; overflow-y: auto }
  .heirloom-sql .statement { border-top: var(--line) }
  .heirloom-sql .statement summary { display: flex; align-items: center; gap: var(--px-12); white-space: nowrap }
  .heirloom-sql .statement summary:hover { background: hsla(var(--color-neutral), var(--alpha-background-light)) }
  .heirloom-sql code { flex: 1; min-width: 0; overflow: hidden; text-overflow: ellipsis }
  .heirloom-sql code, .heirloom-sql pre { font: var(--font-size-hint) / 1.6 var(--font-family-mono) }
  .heirloom-sql .statement[open] code { color: var(--faint) }
  .heirloom-sql pre { margin: 0; padding: 0 var(--px-8) var(--px-12); white-space: pre-wrap; overflow-wrap: anywhere }
  .heirloom-sql pre b { color: hsl(var(--color-primary)); font-weight: normal }
  .heirloom-sql meter { width: 4em }
  .heirloom-sql .rows { color: var(--faint) }
  .heirloom-sql .ms { min-width: 4.5em; text-align: right; font-variant-numeric: tabular-nums }
`
