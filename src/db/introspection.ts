import type { Catalog, CatalogScope } from './catalog.ts'
import type { Queryable } from './queryable.ts'

/** How a database describes its own tables. */
export interface IntrospectionBackend {
  readCatalog(db: Queryable, scope: CatalogScope): Promise<Catalog>
}
