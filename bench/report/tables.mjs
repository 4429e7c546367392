// Each function gives the paragraphs of one section's results.
import { mebibytes, ms, NAMES, percent, rate, ratio, seconds, table, times, whole } from './format.mjs'

const namesIn = (workloads) => Object.keys(NAMES).filter((name) => workloads.some(({ figures }) => figures[name]))

const latency = ({ p50, p99 }) => `${ms(p50)} / ${ms(p99)}`

const details = (workloads, names) => [
  "Latency at the median / the 99th percentile · SQL statements for one request · the server's own CPU time for one request.",
  table(
    ['Workload', ...names.map((name) => NAMES[name])],
    workloads.map(({ title, figures }) => [
      title,
      ...names
        .map((name) => figures[name])
        .map((each) => (each ? `${latency(each)} · ${each.statements} · ${ms(each.cpuMs)}` : '–')),
    ]),
  ),
]

export function comparison({ workloads, memory }) {
  const names = namesIn(workloads)
  const peers = names.slice(1)
  const peaks = Object.entries({ 'After the reads': memory.reads, 'After the writes too': memory.writes ?? {} })
  return [
    "Requests per second, and Heirloom's rate divided by each peer's. A loss to a GraphQL peer is in bold.",
    table(
      ['Workload', ...names.map((name) => NAMES[name]), ...peers.map((peer) => `÷ ${NAMES[peer].split(' ')[0]}`)],
      workloads.map(({ title, figures }) => [
        title,
        ...names.map((name) => rate(figures[name])),
        ...peers.map((peer) => ratio(figures.heirloom.rate / figures[peer]?.rate, peer)),
      ]),
    ),
    ...details(workloads, names),
    table(
      ['Peak resident memory', ...names.map((name) => NAMES[name])],
      peaks
        .filter(([, peak]) => peak.heirloom)
        .map(([when, peak]) => [when, ...names.map((name) => mebibytes(peak[name]))]),
    ),
  ]
}

export const scale = ({ small, large, strategies }) => [
  `Median time for a page, one request at a time. The first and last pages are at ${whole(large)} rows.`,
  table(
    ['Strategy', `${whole(small)} rows`, `${whole(large)} rows`, 'Ratio', 'First page', 'Last page', 'Ratio'],
    strategies.map(({ title, figures }) => [
      title[0].toUpperCase() + title.slice(1),
      ...[
        [figures.small, figures.large],
        [figures.first, figures.last],
      ].flatMap(([base, other]) => [ms(base.p50), ms(other.p50), times(other.p50 / base.p50)]),
    ]),
  ),
]

export const history = ({ rows, workloads }) => [
  `Requests per second without and with \`@api.history\` on every written model, on PostgreSQL at ${whole(rows)} rows.`,
  table(
    ['Workload', 'Without', 'With', 'With ÷ without', 'Statements', 'p50 / p99 without', 'p50 / p99 with'],
    workloads.map(({ title, figures: { heirloom: off, history: on } }) => [
      title,
      rate(off),
      rate(on),
      percent(on.rate / off.rate),
      `${off.statements} → ${on.statements}`,
      latency(off),
      latency(on),
    ]),
  ),
]

export const delay = (section) => [
  `A proxy delays everything on its way to the database, by ${ms(section.measuredDelayMs)} on average in this run.`,
  ...history(section),
]

export function trips({ workloads }) {
  const names = namesIn(workloads)
  return [
    'Round trips to PostgreSQL for one warm request, counted by a proxy. Statements sent without waiting share a trip.',
    table(
      ['Workload', ...names.map((name) => NAMES[name])],
      workloads.map(({ title, figures }) => [title, ...names.map((name) => whole(figures[name]?.trips))]),
    ),
  ]
}

export function firstWrite({ read, write }) {
  const row = (title, key, show) => [title, show(read[key]), show(write[key]), times(write[key] / read[key])]
  return [
    'Each is the first request that a new Heirloom process gets.',
    table(
      ['Measure', 'First read', 'First write', 'Ratio'],
      [
        row('Time for the request', 'requestMs', ms),
        row('Time from starting the process', 'startMs', seconds),
        row('Peak resident memory', 'memory', mebibytes),
      ],
    ),
  ]
}

export const heap = ({ points }) => [
  "Heirloom's live heap after a full collection. Every operation is new, so each is parsed, validated and planned.",
  table(
    ['Distinct operations', 'Live heap', 'Operations per second', 'CPU time for each'],
    points.map((point) => [whole(point.operations), mebibytes(point.heap), whole(point.rate), ms(point.cpuMs)]),
  ),
]

export const size = ({ sizes }) => [
  'Time from starting the process to the first answer, and peak resident memory at that moment.',
  table(
    ['Models', "Heirloom's SDL", 'Heirloom starts', 'PostGraphile starts', 'Heirloom holds', 'PostGraphile holds'],
    sizes.map(({ models, sdlBytes, figures: { heirloom, postgraphile } }) => [
      whole(models),
      `${whole(sdlBytes / 1024)} KiB`,
      seconds(heirloom.startMs),
      seconds(postgraphile?.startMs),
      mebibytes(heirloom.memory),
      mebibytes(postgraphile?.memory),
    ]),
  ),
  "Heirloom's first write, while another client keeps reading.",
  table(
    ['Models', 'First write', 'Slowest read meanwhile', 'Peak memory after it'],
    sizes.map(({ models, figures: { heirloom } }) => [
      whole(models),
      ms(heirloom.firstWriteMs),
      ms(heirloom.slowestReadMs),
      mebibytes(heirloom.memoryAfterWrite),
    ]),
  ),
]
