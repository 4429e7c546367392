export const NAMES = {
  heirloom: 'Heirloom',
  history: 'With history',
  baseline: 'Baseline',
  postgraphile: 'PostGraphile',
  pothos: 'Pothos and Prisma',
  ceiling: 'Ceiling',
}

/** Writes a number, or a dash for one that was not measured. `finer` adds decimals. */
const orDash =
  (write) =>
  (value, finer = 0) =>
    Number.isFinite(value) ? write(value, finer) : '–'

export const whole = orDash((value) => Math.round(value).toLocaleString('en-US'))
export const times = orDash((value, finer) => `${value.toFixed(2 + finer)}×`)
export const percent = orDash((value, finer) => `${(value * 100).toFixed(finer)}%`)
export const ms = orDash((value) => `${value >= 100 ? whole(value) : value.toFixed(value >= 10 ? 1 : 2)} ms`)
export const seconds = orDash((value) => `${(value / 1000).toFixed(2)} s`)
export const mebibytes = orDash((value) => `${(value / 2 ** 20).toFixed(value < 100 * 2 ** 20 ? 1 : 0)} MiB`)
export const rate = (figures) => (figures ? `${whole(figures.rate)} ±${percent(figures.spread)}` : '–')

/** Heirloom's rate divided by a peer's. A loss is in bold, except to the ceiling, which is expected to win. */
export function ratio(value, peer) {
  if (peer === 'ceiling') return percent(value)
  return value < 1 ? `**${times(value)}**` : times(value)
}

/** A Markdown table that also lines up in a terminal. The first `left` columns are text, the rest figures. */
export function table(head, rows, left = 1) {
  const widths = head.map((_, at) => Math.max(3, ...[head, ...rows].map((row) => row[at].length)))
  const line = (cells) =>
    `| ${cells.map((cell, at) => (at < left ? cell.padEnd(widths[at]) : cell.padStart(widths[at]))).join(' | ')} |`
  const rule = widths.map((width, at) => (at < left ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`))
  return [head, rule, ...rows].map(line).join('\n')
}
