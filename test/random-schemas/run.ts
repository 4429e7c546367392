// One seed's run: a schema, a gateway, and operations that are each checked.
import { Chance } from '../fixtures/random/values.ts'
import { type Dialect, startGateway } from '../support/index.ts'
import { checkDelete } from './deletes.ts'
import { drawSchema } from './draw-schema.ts'
import { STRATEGIES } from './hierarchies.ts'
import { Inputs } from './inputs.ts'
import { drawOperation } from './operations.ts'
import { prismaText } from './prisma-text.ts'
import { ADMIN, Reader } from './reads.ts'
import { checkRefusal } from './refusals.ts'
import { describeRow, readTables, State } from './stored.ts'

export interface Outcome {
  /** `changed`, `unchanged`, or the error's code. */
  readonly result: string
  readonly message?: string
  /** Its mutations and nested writes. */
  readonly paths: readonly string[]
}

const CALLERS = [ADMIN, ADMIN, { sub: 'member-ann', role: 'member' }, { sub: 'member-bob', role: 'member' }]

const DROP_FOREIGN_KEYS = `
  DO $$
  DECLARE found record;
  BEGIN
    FOR found IN SELECT conrelid::regclass AS owner, conname FROM pg_constraint WHERE contype = 'f' LOOP
      EXECUTE format('ALTER TABLE %s DROP CONSTRAINT %I', found.owner, found.conname);
    END LOOP;
  END $$`

export function schemaFor(seed: number) {
  // Neighbouring seeds must not start alike.
  const chance = new Chance(((seed * 2_654_435_761) % 2_147_483_646) + 1)
  return { chance, blueprint: drawSchema(chance, STRATEGIES[seed % STRATEGIES.length]) }
}

export async function run(dialect: Dialect, seed: number, operations: number): Promise<Outcome[]> {
  const { chance, blueprint } = schemaFor(seed)
  const text = prismaText(blueprint, dialect)
  // SQLite cannot drop a constraint.
  const dropsConstraints = blueprint.lacksConstraints && dialect === 'postgresql'
  const outcomes: Outcome[] = []
  let context = () => ''
  let numbers = 0
  let api: Awaited<ReturnType<typeof startGateway>>
  try {
    api = await startGateway({ dialect, schema: text, seed: dropsConstraints ? DROP_FOREIGN_KEYS : undefined })
    const { schema } = api.gateway
    const reader = new Reader(api, blueprint, schema)
    let state = new State(blueprint, await readTables(api, blueprint))

    while (outcomes.length < operations) {
      const [before, claims] = [state, chance.pick(CALLERS)]
      const newInputs = () => new Inputs(blueprint, chance, before, claims, () => ++numbers)
      const operation = drawOperation(schema, chance.pick([1, 1, 1, 1, 2, 3]), newInputs)
      const { kinds, steps, variables } = operation
      const result = await (chance.percent(50)
        ? api.run(operation.text, { claims })
        : api.run(operation.withVariables, { claims, variables }))
      context = () =>
        [
          `Operation ${outcomes.length}, by ${claims.sub}: ${operation.text}`,
          `Answer: ${JSON.stringify(result.errors ?? result.data)}`,
          'Rows before:',
          ...before.rows.map(describeRow),
        ].join('\n')

      const tables = await readTables(api, blueprint)
      const paths = [...kinds, ...steps, ...(kinds.length > 1 ? ['several fields'] : [])]
      if (result.errors) {
        checkRefusal(blueprint, { operation: operation.text, claims, result, before, after: tables })
        outcomes.push({ result: result.errors[0].extensions.code, message: result.errors[0].message, paths })
        continue
      }
      state = new State(blueprint, tables)
      const step = { before, after: state, claims, kinds }
      for (const behaviour of blueprint.behaviours) behaviour.check?.(step)
      checkDelete(blueprint, step)
      await reader.check(state)
      outcomes.push({
        result: JSON.stringify(tables) === JSON.stringify(before.tables) ? 'unchanged' : 'changed',
        paths,
      })
    }
    return outcomes
  } catch (cause) {
    throw new Error(
      `${cause.message}\n\nHEIRLOOM_TEST_SEED=${seed}, on ${dialect}${dropsConstraints ? ', with no foreign keys' : ''}\n${context()}\n\n${text}`,
      { cause },
    )
  } finally {
    await api?.close()
  }
}
