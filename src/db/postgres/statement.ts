// Statements on pg's wire connection. Unlike pg's own query, this neither asks for column types nor copies rows.
import type { Connection, FieldDef, Submittable } from 'pg'
import type { Budget } from '../queryable.ts'

export interface StatementResult {
  readonly rows: unknown[][]
  /** Empty unless `describe` was asked for. */
  readonly fields: readonly FieldDef[]
  /** Such as `UPDATE 3`. */
  readonly commandTag: string
}

export interface StatementRequest {
  readonly text: string
  readonly params: readonly unknown[]
  readonly describe?: boolean
}

export interface Preparation {
  /** Empty for the unnamed statement. */
  readonly name: string
  readonly parse: boolean
  /** Names to free on the server first. */
  readonly close?: readonly string[]
}

export interface PreparedRequest {
  readonly request: StatementRequest
  readonly preparation: Preparation
}

export interface BatchListener {
  onDone(): void
  onError(error: Error): void
  onOverBudget(): void
}

/** Statements that travel in one round trip. After one fails, the server skips the rest. */
export class WireBatch implements Submittable {
  /** Of the statements that have finished. */
  readonly results: StatementResult[] = []
  private rows: unknown[][] = []
  private fields: readonly FieldDef[] = []
  private readonly values: (string | Buffer | null)[][]

  constructor(
    private readonly statements: readonly PreparedRequest[],
    private readonly listener: BatchListener,
    private readonly budget: Budget | undefined,
  ) {
    this.values = statements.map(({ request }) => request.params.map(toWire))
  }

  submit(wire: Connection): void {
    wire.stream.cork()
    for (const [index, { request, preparation }] of this.statements.entries()) {
      const { name, parse, close } = preparation
      if (close) for (const old of close) wire.close({ type: 'S', name: old }, true)
      if (parse) wire.parse({ name, text: request.text, types: [] }, true)
      wire.bind({ statement: name, values: this.values[index] }, true)
      if (request.describe) wire.describe({ type: 'P' }, true)
      wire.execute(null, true)
    }
    wire.sync()
    wire.stream.uncork()
  }

  handleRowDescription(message: { fields: FieldDef[] }): void {
    this.fields = message.fields
  }

  handleDataRow(message: { fields: unknown[]; length: number }): void {
    if (this.budget) this.budget.bytes -= message.length
    if (this.budget && this.budget.bytes < 0) this.listener.onOverBudget()
    else this.rows.push(message.fields)
  }

  handleCommandComplete(message: { text: string }): void {
    this.results.push({ rows: this.rows, fields: this.fields, commandTag: message.text })
    this.rows = []
    this.fields = []
  }

  handleEmptyQuery(): void {
    this.handleCommandComplete({ text: '' })
  }

  handleCopyData(): void {}

  handleCopyInResponse(wire: Connection & { sendCopyFail(reason: string): void }): void {
    wire.sendCopyFail('COPY FROM STDIN is not supported')
    wire.sync()
  }

  handleError(error: Error): void {
    this.listener.onError(error)
  }

  handleReadyForQuery(): void {
    this.listener.onDone()
  }
}

function toWire(value: unknown): string | Buffer | null {
  if (value === null || value === undefined) return null
  return ArrayBuffer.isView(value) ? bytes(value) : toText(value)
}

const bytes = (view: ArrayBufferView): Buffer => Buffer.from(view.buffer, view.byteOffset, view.byteLength)

function toText(value: unknown): string {
  if (typeof value !== 'object') return String(value)
  if (Array.isArray(value)) return `{${value.map(toElement).join(',')}}`
  if (ArrayBuffer.isView(value)) return `\\x${bytes(value).toString('hex')}`
  return value instanceof Date ? value.toISOString() : JSON.stringify(value)
}

function toElement(value: unknown): string {
  if (value === null || value === undefined) return 'NULL'
  if (typeof value === 'number' || Array.isArray(value)) return toText(value)
  return `"${toText(value).replace(/["\\]/g, '\\$&')}"`
}
