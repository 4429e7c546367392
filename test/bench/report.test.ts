import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'

const write = (name: string, heirloom: number, postgraphile: number) => ({
  name,
  title: name,
  kind: 'write',
  figures: { heirloom: { rate: heirloom, spread: 0.1, p50: 1, p99: 2 }, postgraphile: { rate: postgraphile } },
})

const RESULTS = {
  command: 'npm run bench -- --sections postgres-1m,heap',
  date: '2026-01-01',
  minutes: 1,
  machine: { cores: 2, cpu: 'CPU', memory: 2 ** 30, system: 'Linux', loadAtStart: 0 },
  versions: {},
  settings: { rounds: 3, fewerRounds: 3, seconds: 1, warmup: 1, connections: 8 },
  failures: {},
  sections: {
    'postgres-1m': {
      rows: 1_000_000,
      workloads: [write('create', 300, 100), write('update', 90, 100), write('create-rule', 200, 100)],
      memory: { reads: {} },
    },
    heap: {
      points: [
        { operations: 10, heap: 100 },
        { operations: 100, heap: 150 },
      ],
    },
  },
}

test('the page shows every loss and miss, and leaves out what the run lacks', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'heirloom-report-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true }))
  const file = path.join(folder, 'results.json')
  fs.writeFileSync(file, JSON.stringify(RESULTS))
  const run = spawnSync(process.execPath, ['bench/report.mjs', file, '--to', folder], { encoding: 'utf8' })
  expect(run.stderr).toBe('')

  const page = fs.readFileSync(path.join(folder, 'performance.md'), 'utf8')
  const block = page.slice(page.indexOf('results:start'), page.indexOf('results:end')).replace(/ +/g, ' ')
  expect(block.match(/^### .*/gm)).toEqual(['### PostgreSQL, 1,000,000 rows', '### Targets'])
  expect(block).toContain('| update | 90 ±10% | **0.90×** | 1.00 ms | 2.00 ms |')
  expect(block).toContain('meets 2 of the 4 targets')
  expect(block).toContain('| Create or update against PostGraphile | 0.90× | at least 1.5× | 2.5× | **missed** |')
  expect(block).toContain('| Heap after 100 distinct operations, against 10 | 1.50× | at most 1.2× | 1× | **missed** |')
})
