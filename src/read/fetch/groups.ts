import type { Cells } from '../../db/queryable.ts'
import { EMPTY, join, raw, type Sql, sql, TRUE } from '../../db/sql.ts'
import { badInput } from '../../model/errors.ts'
import type { ApiType } from '../../model/types.ts'
import type { CompileContext } from '../../sql/compile-context.ts'
import { entriesOf, listOf, operandOf } from '../../sql/filter/arguments.ts'
import { allOf, type Logic, type ValueTest } from '../../sql/filter/condition.ts'
import { logicSql } from '../../sql/filter/condition-sql.ts'
import { parseLogic } from '../../sql/filter/parse.ts'
import { parseValueFilter } from '../../sql/filter/parse-value.ts'
import { testSql } from '../../sql/filter/value-sql.ts'
import { compileParts } from '../output/object.ts'
import { Output } from '../output/output.ts'
import { CompiledStatement } from '../plan/compiled-statement.ts'
import type { Plan, SelectedField } from '../plan/plan.ts'
import type { Fetch } from '../plan/run.ts'
import { checkedSize, tooManyRows } from '../sql/listing.ts'
import { Measures } from '../sql/measures.ts'
import { ASCENDING, parseOrder } from '../sql/order.ts'
import { Projection } from '../sql/projection.ts'
import { compileSource } from '../sql/source.ts'
import { measureReader } from './aggregate.ts'
import { parseListField } from './list.ts'

type Test = { readonly kind: 'test'; readonly sql: Sql }

function havingSql(compiler: CompileContext, type: ApiType, measures: Measures, input: unknown): Sql {
  const parse = (path: readonly string[], value: unknown): Logic<Test> => {
    const inputPath = `having.${path.join('.')}`
    const [measure, name = '', part] = path
    if (measure !== 'count' && !part && type.fields.get(name)?.kind !== 'scalar') {
      return allOf(entriesOf(value ?? {}, inputPath).map(([key, inner]) => parse([...path, key], inner)))
    }
    const subject = measures.at(path)
    const leaf = (test: ValueTest): Test => ({ kind: 'test', sql: testSql(compiler, subject, test) })
    return parseValueFilter(subject.type, value, { inputPath, claims: [], leaf })
  }
  return logicSql<Test>(
    parseLogic(input ?? {}, 'having', (name, value) => parse([name], value)),
    (test) => test.sql,
  )
}

export function groupsFetch(plan: Plan, type: ApiType, selected: SelectedField): Fetch {
  const { name, args, source, where } = parseListField(plan, type, selected)
  const keys = [...new Set(listOf(args.by).map(String))].map((field) => field.split('.'))
  if (keys.length === 0)
    throw badInput(`${name} needs at least one field in "by". For all rows together, use the aggregate.`)
  const order = [...parseOrder(args.orderBy), ...keys.map((key) => ({ path: ['key', ...key], direction: ASCENDING }))]

  const statement = new CompiledStatement(plan.options.model, (compiler, { listRows }) => {
    const { dialect } = compiler
    const measures = new Measures(compiler, type, compileSource(compiler, source, where), keys)
    const projection = new Projection(dialect)
    projection.add(measures.at(['count']).stored)
    const layout = compileParts<Cells>(plan, selected, (part) =>
      measureReader({ plan, type, measures, projection }, part),
    )
    const groups = keys.map((key) => measures.at(['key', ...key]).comparable)
    const having = havingSql(compiler, type, measures, args.having)
    const sorts = order.map(({ path, direction }) => {
      const measure = measures.at(path)
      return dialect.orderTerm(dialect.sortable(measure.type, measure.comparable), direction, true)
    })
    const size =
      args.first == null
        ? listRows + 1
        : checkedSize('first', name, compiler.decide(operandOf<number>(args.first)), listRows)
    const rest = sql` GROUP BY ${join(groups)}${having === TRUE ? EMPTY : sql` HAVING ${having}`} ORDER BY ${join(sorts)} LIMIT ${raw(size)}`
    return { ...measures.query(projection.outputs, rest), layout }
  })

  return async (run, parents) => {
    const { layout, rows } = await statement.run(run, parents)
    if (rows.length > run.context.limits.listRows) throw tooManyRows(name, run.context.limits.listRows)
    return new Output(run).each([rows], parents.weights, (list, out) => list.map((cells) => layout(cells, out)))
  }
}
