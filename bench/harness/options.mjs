import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { MODEL_COUNTS } from '../data/schemas.mjs'
import { BUILD, commandOf, ROOT } from '../setup/paths.mjs'
import { READS } from '../workloads/reads.mjs'
import { WRITES } from '../workloads/writes.mjs'

const WORKLOADS = [...READS, ...WRITES]
const CHOICES = {
  sections: [
    'postgres-1m',
    'postgres-100k',
    'scale',
    'history',
    'delay',
    'trips',
    'heap',
    'size',
    'first-write',
    'sqlite',
  ],
  workloads: WORKLOADS.map(({ name }) => name),
  peers: ['postgraphile', 'pothos', 'ceiling'],
  models: MODEL_COUNTS.map(String),
}
const GROUPS = {
  workloads: { reads: READS.map(({ name }) => name), writes: WRITES.map(({ name }) => name) },
  peers: { none: [] },
}
const FULL = { rounds: 5, seconds: 1, warmup: 2, connections: 8, operations: 100_000, starts: 3 }
const QUICK = { ...FULL, rounds: 1, seconds: 0.2, warmup: 0.05, operations: 2000, starts: 1 }

export const HELP = `npm run bench -- [flags]

  --sections LIST   ${CHOICES.sections.join(', ')}
  --workloads LIST  ${CHOICES.workloads.join(', ')}; or reads, writes
  --peers LIST      ${CHOICES.peers.join(', ')}; or none
  --baseline DIR    another built checkout, to run beside this one wherever the peers are compared
  --models LIST     model sizes: ${CHOICES.models.join(', ')}
  --rounds N        rounds of each workload (${FULL.rounds}; at most 3 in postgres-100k, delay and sqlite unless given)
  --seconds N       length of a round (${FULL.seconds})
  --warmup N        seconds of each of a workload's two warm-ups (${FULL.warmup})
  --connections N   requests in flight (${FULL.connections})
  --operations N    distinct operations in the heap section (${FULL.operations})
  --starts N        starts on the smallest and the largest model, and of each kind in first-write (${FULL.starts})
  --quick           only show that it works and that the answers agree
  --profile         save and summarise a CPU profile of Heirloom on each workload, after its rounds
  --plans           save every server's statements and, on PostgreSQL, their plans as executed

Lists are separated by commas. Everything is saved under bench/.cache.
BENCH_BUILD=DIR measures another built checkout in place of this one.
"node bench/report.mjs" writes the newest full run into docs/performance.md.`

export function readOptions(args) {
  const typed = (type, names) => names.map((name) => [name, { type }])
  const flags = [
    ...typed('string', [...Object.keys({ ...CHOICES, ...FULL }), 'baseline']),
    ...typed('boolean', ['quick', 'profile', 'plans', 'help']),
  ]
  const { values } = parseArgs({ args, options: Object.fromEntries(flags) })
  const options = { ...values }
  for (const [flag, fallback] of Object.entries(values.quick ? QUICK : FULL)) {
    options[flag] = Number(values[flag] ?? fallback)
    const whole = !['seconds', 'warmup'].includes(flag)
    if (!(whole ? Number.isInteger : Number.isFinite)(options[flag]) || options[flag] <= 0)
      throw new Error(`--${flag} takes a ${whole ? 'whole ' : ''}number above 0.`)
  }
  for (const [flag, choices] of Object.entries(CHOICES)) {
    const given = values[flag]?.split(',').flatMap((name) => GROUPS[flag]?.[name] ?? name) ?? choices
    const unknown = given.find((name) => !choices.includes(name))
    if (unknown !== undefined) throw new Error(`--${flag} has no "${unknown}". Choose from ${choices.join(', ')}.`)
    options[flag] = choices.filter((name) => given.includes(name))
  }
  const baseline = values.baseline && path.resolve(values.baseline)
  for (const checkout of values.help ? [] : [BUILD, baseline])
    if (checkout && !fs.existsSync(commandOf(checkout))) throw new Error(`${checkout} has no build of Heirloom.`)
  return {
    ...options,
    baseline,
    workloads: WORKLOADS.filter(({ name }) => options.workloads.includes(name)),
    models: options.models.map(Number),
    fewerRounds: values.rounds ? options.rounds : Math.min(options.rounds, 3),
    /** Whether nothing was left out, so that the results can stand in the docs. */
    full: BUILD === ROOT && ['quick', 'operations', 'baseline', ...Object.keys(CHOICES)].every((flag) => !values[flag]),
  }
}
