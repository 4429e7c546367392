import { type DocumentNode, type GraphQLSchema, NoSchemaIntrospectionCustomRule, parse, Source } from 'graphql'
import type { Plugin } from 'graphql-yoga'
import { LRUCache } from 'lru-cache'
import { normalizeFilterLiterals } from '../../graph/read/filter-shorthand.ts'
import { checkIntrospection } from '../limits/introspection.ts'
import type { Limits } from '../limits/limits.ts'
import { checkSelections } from '../limits/selections.ts'
import { checkTokens } from '../limits/tokens.ts'
import { withoutSuggestions } from './mask.ts'

/** Parses within the limits, and caches the documents. Validation results and plans live as long as their document. */
export class Documents {
  readonly cache = new LRUCache<string, DocumentNode>({
    max: 1000,
    // In characters. A parsed document takes up to some hundred bytes for each.
    maxSize: 500_000,
    maxEntrySize: 100_000,
    sizeCalculation: (_, text) => text.length + 1,
  })
  private readonly valid = new WeakSet<DocumentNode>()

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
    private readonly introspection: boolean,
  ) {}

  /** The document of a text that has been parsed and found valid before. */
  known(text: string): DocumentNode | undefined {
    const document = this.cache.get(text)
    return document && this.valid.has(document) ? document : undefined
  }

  plugin(): Plugin {
    return {
      onParse: ({ parseFn, setParseFn }) =>
        setParseFn((text, options) => {
          const source = typeof text === 'string' ? new Source(text) : text
          checkTokens(source, this.limits)
          // Normalizing makes new nodes, so it comes before the measurements, which are keyed by node.
          const document = normalizeFilterLiterals(this.schema, (parseFn ?? parse)(source, options))
          checkSelections(document, this.limits)
          return document
        }),
      onValidate: ({ params, addValidationRule }) => {
        if (!this.introspection) addValidationRule(NoSchemaIntrospectionCustomRule)
        return ({ valid, result, setResult }) => {
          if (!this.introspection) result.forEach(withoutSuggestions)
          if (!valid || this.valid.has(params.documentAST)) return
          try {
            checkIntrospection(params.schema, params.documentAST)
            this.valid.add(params.documentAST)
          } catch (error) {
            if (!(error instanceof Error)) throw error
            setResult([error])
          }
        }
      },
    }
  }
}
