import type { YogaServerOptions } from 'graphql-yoga'
import type { GatewayOptions } from '../config/options.ts'
import type { Origins } from './origins.ts'

type Settings = Pick<YogaServerOptions<object, object>, 'graphiql' | 'renderGraphiQL'>

export function graphiqlSettings({ graphiql }: GatewayOptions, origins: Origins): Settings {
  if (!graphiql) return { graphiql: false }
  const tabs = (graphiql === true ? undefined : graphiql.tabs) ?? []
  const options = { title: 'Heirloom', defaultTabs: tabs.length > 0 ? tabs.map((query) => ({ query })) : undefined }
  return {
    // Yoga serves the page before any plugin sees the request.
    graphiql: (request) => origins.allowsHost(request.headers.get('host') ?? undefined) && options,
    // Nine megabytes, so loaded only when someone asks for the page.
    renderGraphiQL: async (given) => (await import('../graphiql/page.ts')).graphiqlPage(given),
  }
}
