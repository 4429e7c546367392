import { execFileSync } from 'node:child_process'
import os from 'node:os'
import Database from 'better-sqlite3'
import { programs } from '../../scripts/postgres-programs.mjs'
import { sharedNode } from '../setup/install.mjs'
import { BENCH, BUILD, ROOT, versionOf } from '../setup/paths.mjs'

const printed = (file, ...args) => execFileSync(file, args, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' }).trim()

function commit(checkout) {
  try {
    return printed('git', '-C', checkout, 'describe', '--always', '--dirty')
  } catch {
    return 'outside git'
  }
}

export const describeMachine = () => ({
  cpu: os.cpus()[0]?.model.trim(),
  cores: os.availableParallelism(),
  memory: os.totalmem(),
  system: `${os.type()} ${os.arch()}`,
  loadAtStart: os.loadavg()[0],
})

export const describeVersions = ({ baseline }) => ({
  Heirloom: commit(BUILD),
  ...(baseline && { 'the baseline': commit(baseline) }),
  Node: printed(sharedNode(), '-p', 'process.versions.node'),
  PostgreSQL: programs.version,
  PostGraphile: versionOf('postgraphile', BENCH),
  'its connection filter': versionOf('postgraphile-plugin-connection-filter', BENCH),
  Pothos: versionOf('@pothos/core', BENCH),
  'its Prisma plugin': versionOf('@pothos/plugin-prisma', BENCH),
  Prisma: versionOf('@prisma/client'),
  Yoga: versionOf('graphql-yoga', BENCH),
  pg: versionOf('pg', BENCH),
  SQLite: `${new Database(':memory:').prepare('SELECT sqlite_version()').pluck().get()} on Node ${process.versions.node}`,
})
