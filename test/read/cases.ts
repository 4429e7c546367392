// For tests that are tables of operations and answers.
import { paginateBothWays, values } from '../support/queries.ts'

export const table = (columns, rows) =>
  rows.map((row) => Object.fromEntries(columns.split(' ').map((column, place) => [column, row[place]])))

/** The scalars that a query gives, or that all the pages of a connection give, joined by spaces. */
export async function answer(api, asked, claims = undefined) {
  const within = (inner) => (asked.parent ? `${asked.parent} { ${inner} }` : inner)
  const found =
    typeof asked === 'string'
      ? await values(api, asked, { claims })
      : await paginateBothWays(api, { ...asked, within, claims })
  return found.map(String).join(' ')
}
