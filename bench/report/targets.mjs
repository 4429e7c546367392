// Each target as a ratio within the run. One whose figures were not measured is left out.
// A row is [measure, result, target, heading]. The main targets have a heading, which several may share.
import { geometricMean } from '../harness/statistics.mjs'
import { percent, table, times, whole } from './format.mjs'

const atLeast = (must, aim, show = times) => ({
  must,
  aim,
  show,
  word: 'at least',
  holds: (value, bar) => value >= bar,
})
const atMost = (must, aim, show = times) => ({ must, aim, show, word: 'at most', holds: (value, bar) => value <= bar })

const extreme = (ratios, pick) => ratios.find(({ value }) => value === pick(...ratios.map((ratio) => ratio.value)))

function comparison({ rows, workloads, memory }) {
  const against = (peer, wanted) =>
    workloads
      .filter((workload) => wanted(workload) && workload.figures[peer])
      .map(({ title, figures }) => ({ note: title, value: figures.heirloom.rate / figures[peer].rate }))
  const mean = (ratios) => ({ value: geometricMean(ratios.map(({ value }) => value)) })
  const isList = ({ kind }) => kind === 'list'
  const reads = against('postgraphile', ({ kind }) => kind !== 'write')
  const each = (peer, label, names, target, heading) =>
    against(peer, ({ name }) => names.includes(name)).map(({ note, value }) => [
      `${note} against ${label}`,
      { value },
      target,
      heading,
    ])
  return [
    ...each(
      'postgraphile',
      'PostGraphile',
      ['create', 'update', 'create-rule', 'update-rule'],
      atLeast(1.5, 2.5),
      'Create or update against PostGraphile',
    ),
    ...each('ceiling', 'the ceiling', ['graph'], atLeast(0.35, 0.6, percent), 'Graph write against the ceiling'),
    ...each('ceiling', 'the ceiling', ['bulk'], atLeast(0.5, 0.8, percent), 'Bulk create against the ceiling'),
    [
      'Reads against PostGraphile, geometric mean',
      mean(reads),
      atLeast(3, 4),
      'Reads against PostGraphile, geometric mean',
    ],
    ['Worst read against PostGraphile', extreme(reads, Math.min), atLeast(2), 'Worst read against PostGraphile'],
    ['List reads against Pothos and Prisma, geometric mean', mean(against('pothos', isList)), atLeast(3, 5)],
    [
      'List reads against the ceiling, geometric mean',
      mean(against('ceiling', isList)),
      atLeast(0.85, 0.95, percent),
      'List reads against the ceiling, geometric mean',
    ],
    ...each('ceiling', 'the ceiling', ['deep'], atLeast(0.8, 0.95, percent), 'Deep page against the ceiling'),
    [
      'Graph write against Pothos and Prisma',
      mean(against('pothos', ({ name }) => name === 'graph')),
      atLeast(0.8, 1.2),
    ],
    [
      'Peak memory in the reads, against PostGraphile',
      { value: memory.reads.heirloom / memory.reads.postgraphile },
      atMost(1, 0.5),
    ],
  ].map(([measure, ...rest]) => [`${measure}, ${whole(rows)} rows`, ...rest])
}

function scale({ small, large, strategies }) {
  const each = (measure, over, under) =>
    strategies.map(({ title, figures }) => [
      `${measure}, ${title}`,
      { value: figures[over].p50 / figures[under].p50 },
      atMost(1.5, 1.1),
    ])
  return [
    ...each(`Time for a page at ${large / small}× the rows`, 'large', 'small'),
    ...each('Time for the last page against the first', 'last', 'first'),
  ]
}

function size({ sizes }) {
  const [least, most] = [sizes[0], sizes.at(-1)]
  const against = (key) => ({ value: most.figures.heirloom[key] / most.figures.postgraphile?.[key] })
  const growth = (what, read) => [
    `Growth of ${what} from ${least.models} to ${most.models} models`,
    { value: least === most ? undefined : read(most) / read(least) },
    // The larger model also has longer names and slightly more relations for each table.
    atMost(most.schemaBytes / least.schemaBytes),
  ]
  return [
    [`Start-up on ${most.models} tables, against PostGraphile`, against('startMs'), atMost(1, 0.5)],
    [`Peak memory on ${most.models} tables, against PostGraphile`, against('memory'), atMost(1, 0.5)],
    growth('start-up', ({ figures }) => figures.heirloom.startMs),
    growth('memory', ({ figures }) => figures.heirloom.memory),
    growth('the SDL', ({ sdlBytes }) => sdlBytes),
  ]
}

const heap = ({ points: [early, late] }) => [
  [
    `Heap after ${whole(late.operations)} distinct operations, against ${whole(early.operations)}`,
    { value: late.heap / early.heap },
    atMost(1.2, 1),
  ],
]

function trips({ workloads }) {
  const row = (measure, workload, server, must) => [
    `Round trips, ${measure}`,
    { value: workloads.find(({ name }) => name === workload)?.figures[server].trips },
    atMost(must, must - 1, whole),
  ]
  return [
    ...['create', 'update', 'delete'].map((name) => row(name, name, 'heirloom', 2)),
    row('graph write', 'graph', 'heirloom', 3),
    row('create with history', 'create', 'history', 3),
  ]
}

const delay = ({ delayMs, workloads }) =>
  workloads.map(({ title, figures }) => [
    `${title} with history against without, at ${delayMs} ms of delay`,
    { value: figures.history.rate / figures.heirloom.rate },
    atLeast(0.7, 0.9, percent),
    `Writes with history against without, at ${delayMs} ms`,
  ])

const firstWrite = ({ models, read, write }) =>
  Object.entries({ requestMs: 'time for the request', startMs: 'time from the start', memory: 'peak memory' }).map(
    ([key, what]) => [
      `First write against first read on ${models} models, ${what}`,
      { value: write[key] / read[key] },
      atMost(1),
      'First write against first read, in time and memory',
    ],
  )

const SOURCES = {
  'postgres-1m': comparison,
  'postgres-100k': comparison,
  trips,
  delay,
  'first-write': firstWrite,
  scale,
  size,
  heap,
}

const targetsIn = (sections) =>
  Object.entries(SOURCES)
    .flatMap(([name, targetsOf]) => (sections[name] ? targetsOf(sections[name]) : []))
    .filter(([, measured]) => Number.isFinite(measured?.value))

const isMet = ([, { value }, { must, holds }]) => holds(value, must)

function cells([measure, { value, note }, { must, aim, show, word, holds }]) {
  const verdict = !holds(value, must) ? '**missed**' : aim && holds(value, aim) ? 'aim met' : 'met'
  const bar = (limit) => show(limit).replace(/\.?0+×/, '×')
  const text = note ? `${measure} (${note.toLowerCase()})` : measure
  // A miss must not be rounded to look like its target.
  const result = !holds(value, must) && show(value) === show(must) ? show(value, 1) : show(value)
  return [text, result, `${word} ${bar(must)}`, aim ? bar(aim) : '', verdict]
}

const tableOf = (targets) => table(['Measure', 'Result', 'Target', 'Aim', 'Verdict'], targets.map(cells))

export function targetsTable(sections) {
  const targets = targetsIn(sections)
  return targets.length > 0 ? tableOf(targets) : undefined
}

/** The worst result under each heading and every other miss, with a count of all the targets. */
export function mainTargets(sections) {
  const targets = targetsIn(sections)
  if (targets.length === 0) return undefined
  const worst = new Map()
  for (const row of targets) {
    const [measure, result, target, heading] = row
    if (!heading && isMet(row)) continue
    const title = heading ?? measure
    const [, rival] = worst.get(title) ?? []
    if (!rival || !target.holds(result.value, rival.value)) worst.set(title, [title, result, target])
  }
  return {
    measured: targets.length,
    met: targets.filter(isMet).length,
    table: worst.size > 0 ? tableOf([...worst.values()]) : undefined,
  }
}
