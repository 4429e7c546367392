// The results as docs/performance.md shows them. markdown.mjs has the whole report.
import { geometricMean } from '../harness/statistics.mjs'
import { mebibytes, ms, NAMES, percent, rate, ratio, seconds, table, whole } from './format.mjs'
import { conditions } from './markdown.mjs'
import { mainTargets } from './targets.mjs'

const PEERS = ['postgraphile', 'pothos', 'ceiling']

/** The comparison on PostgreSQL with the most rows. */
export const largestComparison = (sections) => sections['postgres-1m'] ?? sections['postgres-100k']

/** A table of `[heading, cell of a row]` columns, without those in which nothing was measured. */
function tableOf(rows, columns) {
  const measured = columns.filter(([, cell]) => rows.some((row) => cell(row) !== '–'))
  return table(
    measured.map(([heading]) => heading),
    rows.map((row) => measured.map(([, cell]) => cell(row))),
  )
}

const workloadTable = (workloads) =>
  tableOf(workloads, [
    ['Workload', ({ title }) => title],
    ['Requests/s', ({ figures }) => rate(figures.heirloom)],
    ...PEERS.map((peer) => [
      `÷ ${NAMES[peer].split(' ')[0]}`,
      ({ figures }) => ratio(figures.heirloom.rate / figures[peer]?.rate, peer),
    ]),
    ['p50', ({ figures }) => ms(figures.heirloom.p50)],
    ['p99', ({ figures }) => ms(figures.heirloom.p99)],
  ])

function postgres(sections, chart) {
  const section = largestComparison(sections)
  if (!section) return []
  const { heirloom, ...others } = section.memory.reads
  const peaks = PEERS.filter((peer) => others[peer]).map((peer) => `${NAMES[peer]} ${mebibytes(others[peer])}`)
  return [
    `### PostgreSQL, ${whole(section.rows)} rows`,
    chart,
    "Heirloom's rate and latency, and its rate divided by each peer's. A loss to a GraphQL peer is in bold.",
    workloadTable(section.workloads),
    heirloom && `Peak memory after the reads: ${[`Heirloom ${mebibytes(heirloom)}`, ...peaks].join(', ')}.`,
  ]
}

function tripsAndHistory({ trips, delay }) {
  const figuresIn = (section, title) => section?.workloads.find((workload) => workload.title === title)?.figures ?? {}
  const titles = new Set([trips, delay].flatMap((section) => section?.workloads.map(({ title }) => title) ?? []))
  if (titles.size === 0) return []
  const rows = [...titles].map((title) => ({
    title,
    counted: figuresIn(trips, title),
    delayed: figuresIn(delay, title),
  }))
  return [
    `### ${[trips && 'Round trips', delay && (trips ? 'history' : 'History')].filter(Boolean).join(' and ')}`,
    [
      trips && 'Round trips to PostgreSQL are for one warm request.',
      delay &&
        `Rates are with ${delay.delayMs} ms of delay to the database (${ms(delay.measuredDelayMs)} as measured), ` +
          'without and with `@api.history`.',
    ]
      .filter(Boolean)
      .join(' '),
    tableOf(rows, [
      ['Workload', ({ title }) => title],
      ['Trips', ({ counted }) => whole(counted.heirloom?.trips)],
      ['Trips with history', ({ counted }) => whole(counted.history?.trips)],
      ["PostGraphile's trips", ({ counted }) => whole(counted.postgraphile?.trips)],
      ['Requests/s', ({ delayed }) => rate(delayed.heirloom)],
      ['Rate with history', ({ delayed }) => percent(delayed.history?.rate / delayed.heirloom?.rate)],
    ]),
  ]
}

function sqlite({ sqlite: section }) {
  if (!section) return []
  const writes = section.workloads.filter(({ kind }) => kind === 'write')
  const reads = section.workloads.filter(({ kind }) => kind !== 'write')
  const rates = reads.map(({ figures }) => figures.heirloom.rate)
  const ratios = reads.flatMap(({ figures }) => (figures.pothos ? figures.heirloom.rate / figures.pothos.rate : []))
  const againstPothos =
    ratios.length > 0
      ? `: ${ratio(geometricMean(ratios))} ${NAMES.pothos} as a geometric mean, and ${ratio(Math.min(...ratios))} at worst`
      : ''
  return [
    `### SQLite, ${whole(section.rows)} rows`,
    reads.length > 0 &&
      `Reads run at ${whole(Math.min(...rates))} to ${whole(Math.max(...rates))} requests per second${againstPothos}.`,
    writes.length > 0 && workloadTable(writes),
  ]
}

function startUp({ size, 'first-write': first }) {
  const largest = size?.sizes.at(-1)
  const rows = [
    ['Heirloom, reading two tables', largest?.figures.heirloom],
    ['PostGraphile, reading two tables', largest?.figures.postgraphile],
    ['Heirloom, reading one row', first?.read],
    ['Heirloom, writing one row', first?.write],
  ].filter(([, figures]) => figures)
  if (rows.length === 0) return []
  return [
    `### Start-up on ${(largest ?? first).models} models`,
    tableOf(rows, [
      ['First request of a new process', ([title]) => title],
      ['Start to answer', ([, figures]) => seconds(figures.startMs)],
      ['Request alone', ([, figures]) => ms(figures.requestMs)],
      ['Peak memory', ([, figures]) => mebibytes(figures.memory)],
    ]),
  ]
}

function targets(sections) {
  const shown = mainTargets(sections['postgres-1m'] ? { ...sections, 'postgres-100k': undefined } : sections)
  if (!shown) return []
  return [
    '### Targets',
    `This run meets ${shown.met} of the ${shown.measured} targets that it measures. ` +
      'These are the main ones and any other that it misses. A row for several shows the worst.',
    shown.table,
  ]
}

/** `chart` is the line that shows the chart. */
export function renderPage(results, chart) {
  const parts = [postgres, tripsAndHistory, sqlite, startUp, targets].flatMap((part) => part(results.sections, chart))
  return [conditions(results), ...parts].filter(Boolean).join('\n\n')
}
