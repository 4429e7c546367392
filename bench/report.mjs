// node bench/report.mjs [RESULTS.json] [--to FOLDER]
// Writes a run into docs/performance.md and its chart: the newest full run, unless one is named.
import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'
import { renderChart } from './report/chart.mjs'
import { largestComparison, renderPage } from './report/page.mjs'
import { CACHE, ROOT } from './setup/paths.mjs'

const DOCS = path.join(ROOT, 'docs')
const MARKED = /(<!-- results:start -->\n)[\s\S]*(<!-- results:end -->)/

const read = (file) => JSON.parse(fs.readFileSync(file, 'utf8'))

function newestFullRun() {
  const folder = path.join(CACHE, 'results')
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).sort() : []
  const file = names.map((name) => path.join(folder, name)).findLast((each) => read(each).full)
  if (!file) throw new Error('No full run has been saved. Run "npm run bench" first.')
  return file
}

/** A run may leave sections out, since the page prints its command. */
function whyUnfit({ command, failures }) {
  if (command.split(' ').includes('--quick')) return 'is a --quick run'
  const failed = Object.keys(failures)
  return failed.length > 0 ? `failed in ${failed.join(', ')}` : undefined
}

function main() {
  const { values, positionals } = parseArgs({ options: { to: { type: 'string' } }, allowPositionals: true })
  const file = positionals[0] ?? newestFullRun()
  const results = read(file)
  const unfit = whyUnfit(results)
  if (unfit && !values.to)
    throw new Error(`${file} ${unfit}, so it cannot stand in the docs. To see it, add --to FOLDER.`)
  const page = fs.readFileSync(path.join(DOCS, 'performance.md'), 'utf8')
  if (!MARKED.test(page)) throw new Error('docs/performance.md has lost its results:start and results:end comments.')

  const folder = values.to ?? DOCS
  fs.mkdirSync(folder, { recursive: true })
  const charted = largestComparison(results.sections)
  if (charted) fs.writeFileSync(path.join(folder, 'performance.svg'), renderChart(charted))
  const report = renderPage(
    results,
    charted && '![Requests per second of each server on each workload](performance.svg)',
  )
  const target = path.join(folder, 'performance.md')
  fs.writeFileSync(
    target,
    page.replace(MARKED, (_, start, end) => `${start}\n${report}\n\n${end}`),
  )
  console.log(`Wrote ${file} into ${target}`)
}

try {
  main()
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
}
