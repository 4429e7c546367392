import type { StatementRequest, StatementResult } from './statement.ts'

interface PgQuery {
  readonly text: string
  readonly values: readonly unknown[]
  readonly types: { getTypeParser(oid: number, format: 'text'): (cell: unknown) => unknown }
}

/** As much of a pg client as Prisma's adapter uses, so that its statements too are prepared and can be cancelled. */
export function adapterClient(run: (request: StatementRequest) => Promise<StatementResult>): object {
  return {
    async query({ text, values, types }: PgQuery): Promise<object> {
      const { rows, fields, commandTag } = await run({ text, params: values, describe: true })
      const parsers = fields.map((field) => types.getTypeParser(field.dataTypeID, 'text'))
      return {
        fields,
        rows: rows.map((row) => parsers.map((parse, column) => (row[column] === null ? null : parse(row[column])))),
        rowCount: Number(/\d+$/.exec(commandTag)?.[0] ?? 0),
      }
    },
  }
}
