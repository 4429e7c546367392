import { whole } from './format.mjs'
import * as tables from './tables.mjs'
import { targetsTable } from './targets.mjs'

const onDatabase = (database) => [({ rows }) => `${database}, ${whole(rows)} rows`, tables.comparison]

const SECTIONS = {
  'postgres-1m': onDatabase('PostgreSQL'),
  'postgres-100k': onDatabase('PostgreSQL'),
  sqlite: onDatabase('SQLite'),
  scale: [() => 'Larger tables and deeper pages', tables.scale],
  history: [() => 'What history costs a write', tables.history],
  delay: [({ delayMs }) => `Writes with ${delayMs} ms of delay to the database`, tables.delay],
  trips: [() => 'Round trips', tables.trips],
  size: [() => 'Larger models', tables.size],
  'first-write': [({ models }) => `The first write on ${models} models`, tables.firstWrite],
  heap: [() => 'Many distinct operations', tables.heap],
}

export function conditions({ command, date, minutes, machine, versions, settings }) {
  const { rounds, fewerRounds, seconds, warmup, connections } = settings
  const fewer = fewerRounds === rounds ? '' : ` (${fewerRounds} at 100,000 rows beside peers or with delay)`
  return [
    `- Command: \`${command}\`, on ${date.slice(0, 10)}. It took ${minutes.toFixed(1)} minutes.`,
    `- Machine: ${machine.cores} cores of ${machine.cpu}, ${whole(machine.memory / 2 ** 30)} GiB, ${machine.system}. ` +
      `The load average at the start was ${machine.loadAtStart.toFixed(1)}.`,
    `- Versions: ${Object.entries(versions)
      .map((pair) => pair.join(' '))
      .join(', ')}.`,
    `- Rounds: ${rounds}${fewer} of ${seconds} s on ${connections} connections, after two warm-ups of at least ${warmup} s. ` +
      'A rate is the median round, ± half the range of the rounds.',
    '- PostgreSQL runs with `synchronous_commit = off` for every server.',
  ].join('\n')
}

/** All the results as Markdown. */
export function renderReport(results) {
  const targets = targetsTable(results.sections)
  const sections = Object.entries(SECTIONS).flatMap(([name, [title, render]]) => {
    const section = results.sections[name]
    return section ? [`### ${title(section)}`, ...render(section)] : []
  })
  const failures = Object.entries(results.failures).map(([name, message]) => `**${name} failed:** ${message}`)
  return [conditions(results), targets && '### Targets', targets, ...sections, ...failures].filter(Boolean).join('\n\n')
}
