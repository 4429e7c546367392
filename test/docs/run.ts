import { expect } from 'vitest'
import { createDatabase, type Dialect, nextMillisecond } from '../support/index.ts'
import { abridge, Placeholders } from './answers.ts'
import { Project } from './project.ts'
import { type Operation, readSteps, type Step } from './steps.ts'

/** Follows a page from top to bottom on an empty database, and throws at the first block that does not hold. */
export async function runPage(markdown: string, dialect: Dialect) {
  const steps = readSteps(markdown)
  const project = new Project(dialect, await createDatabase(dialect))
  const placeholders = new Placeholders()
  try {
    for (const step of steps) {
      await runStep(step, project, placeholders).catch((error) => {
        error.message = `Line ${step.line}: ${error.message}`
        throw error
      })
    }
  } finally {
    await project.stop()
    await project.db.drop()
  }
}

async function runStep(step: Step, project: Project, placeholders: Placeholders) {
  switch (step.kind) {
    case 'operation':
      return expect(await answer(step, project, placeholders)).toStrictEqual(step.answer)
    case 'select':
      return expect(await project.db.sql(step.text)).toStrictEqual(step.answer)
    case 'command':
      return expect(firstLines(await project.command(step.args), step.output)).toBe(step.output)
    case 'log':
      return expect.poll(() => project.log).toBe(step.text)
    case 'excerpt':
      return expect(project.schema).toContain(step.text)
    case 'schema':
      return project.declare(step.text)
    case 'config':
      return project.write('heirloom.config.ts', step.text)
    case 'sql':
      return project.exec(step.text)
  }
}

async function answer(operation: Operation, project: Project, placeholders: Placeholders) {
  const { query, claims, headers, raced, unread, answer: shown } = operation
  const client = await project.client()
  const send = () => client.run(placeholders.fill(query), { claims, headers })
  // Two operations must not share a timestamp, since a page would give each its own placeholder.
  await nextMillisecond()

  const results = await Promise.all(raced ? [send(), send()] : [send()])
  if (unread) {
    const statements = results.flatMap(({ extensions }) => extensions.sql.map(({ sql }) => sql))
    expect(statements).not.toEqual([])
    expect(statements.join('\n')).not.toContain(unread)
  }
  if (!raced) return placeholders.mask(abridge(results[0], shown), shown)
  const winnerFirst = results.toSorted((a, b) => Number('errors' in a) - Number('errors' in b))
  return winnerFirst.map((result, at) => placeholders.mask(abridge(result, shown[at]), shown[at]))
}

/** A page may end a command's output early, with a line that is only "…". */
function firstLines(output: string, shown: string) {
  if (!shown.endsWith('\n…')) return output
  return [...output.split('\n').slice(0, shown.split('\n').length - 1), '…'].join('\n')
}
