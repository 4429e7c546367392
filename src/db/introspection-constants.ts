/** The text of a standard SQL string, number or boolean; undefined for any other expression. */
export function parseSqlConstant(expression: string): string | undefined {
  if (/^'([^']|'')*'$/.test(expression)) return expression.slice(1, -1).replaceAll("''", "'")
  return /^(-?\d+(\.\d+)?|true|false)$/i.test(expression) ? expression : undefined
}
