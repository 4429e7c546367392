import { renderGraphiQL } from '@graphql-yoga/render-graphiql'
import type { GraphiQLOptions } from 'graphql-yoga'
import { createFetcher } from './fetcher.ts'
import { createSqlPanel } from './sql-panel.ts'
import { GRAPHIQL_STYLE } from './style.ts'

const GREETING = `# Write an operation here, and run it with Ctrl+Enter. Ctrl+Space completes names.
# The icons on the left open the schema's documentation and an explorer that builds queries.

`

/** A page that holds all it needs, and so loads with no network. */
export function graphiqlPage(options: GraphiQLOptions): string {
  // The renderer takes only JSON, and would let a `</script>` in an operation end the page's script.
  const slot = { title: options.title, heirloomOptions: true }
  const json = JSON.stringify({ defaultQuery: GREETING, logo: ' ', ...options }).replaceAll('<', '\\u003c')
  const props = `((panel) => ({
    ...${json},
    defaultEditorToolsVisibility: false,
    fetcher: (${createFetcher})(panel.show),
    onTabChange: panel.onTabChange,
  }))((${createSqlPanel})())`
  return renderGraphiQL(slot)
    .replace('</style>', () => `${GRAPHIQL_STYLE}</style>`)
    .replace(JSON.stringify(slot), () => props)
}
