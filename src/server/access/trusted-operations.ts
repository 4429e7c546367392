import fs from 'node:fs'
import { GraphQLError } from 'graphql'
import type { GraphQLParams } from 'graphql-yoga'
import { ApiError, SetupError } from '../../model/errors.ts'
import { decodeText } from '../../model/text.ts'
import type { TrustedOperationsOptions } from '../config/options.ts'
import { describeError } from '../log.ts'

export type RequestParams = GraphQLParams & { readonly documentId?: unknown }

/** Gives the function that fills in a request's text from its id, and that refuses what is not trusted. */
export function trustedOperations({
  documents,
  only,
}: TrustedOperationsOptions): (params: RequestParams) => RequestParams {
  const byId = readDocuments(documents)
  const texts = new Set(byId.values())
  return (params) => {
    const id: unknown = params.documentId ?? params.extensions?.persistedQuery?.sha256Hash
    const query = typeof id === 'string' ? byId.get(id) : undefined
    if (query) return { ...params, query }
    if (params.query === undefined && id !== undefined) {
      // In the words that Apollo's and urql's clients look for, before they send the text.
      throw new GraphQLError('PersistedQueryNotFound', { extensions: { code: 'PERSISTED_QUERY_NOT_FOUND' } })
    }
    if (!only || texts.has(params.query ?? '')) return params
    throw new ApiError('FORBIDDEN', 'This server runs only its trusted operations. Send the id of one.')
  }
}

function apolloEntries({
  format,
  operations,
}: {
  format?: unknown
  operations?: unknown
}): [string, string][] | undefined {
  if (format !== 'apollo-persisted-query-manifest' || !Array.isArray(operations)) return undefined
  return operations.map((operation) => [operation?.id, operation?.body])
}

function readDocuments(documents: TrustedOperationsOptions['documents']): Map<string, string> {
  let manifest: unknown = documents
  try {
    if (typeof documents === 'string') manifest = JSON.parse(decodeText(fs.readFileSync(documents)))
  } catch (error) {
    throw new SetupError(`Cannot read the trusted operations in ${documents}: ${describeError(error).message}`)
  }
  if (typeof manifest === 'object' && manifest !== null && !Array.isArray(manifest)) {
    const entries = apolloEntries(manifest) ?? Object.entries(manifest)
    if (entries.every(([, text]) => typeof text === 'string')) return new Map(entries)
  }
  throw new SetupError('The trusted operations must be one object, of operation texts by id.')
}
