// Every stored row can be read through the API, and the change feed rebuilds the tables.
import assert from 'node:assert/strict'
import type { GraphQLSchema } from 'graphql'
import type { Api, Data } from '../support/index.ts'
import { type Blueprint, type Field, isA, objectName, type Type } from './blueprint.ts'
import { live, type Row, type State } from './stored.ts'

export const ADMIN = { sub: 'the-admin', role: 'admin' }

const shown = (field: Field, value: unknown) => (value !== null && field.show ? field.show(value) : value)
const at = (object: Data, { path }: Field) => path.reduce((value, name) => value?.[name], object) ?? null
const byCode = (rows: Data[]) => Object.fromEntries(rows.map((row) => [row.code, row]))
const sorted = (values: unknown[]) => values.map(String).sort()

export class Reader {
  readonly #leaves: Type[]
  readonly #query: string
  /** What a client that follows the feed has, by node id. */
  readonly #copy = new Map<string, Data>()
  #cursor: string | undefined

  constructor(
    readonly api: Api,
    readonly blueprint: Blueprint,
    schema: GraphQLSchema,
  ) {
    this.#leaves = blueprint.visibleTypes.filter(({ abstract }) => !abstract)
    const roots = Object.values(schema.getQueryType().getFields())
    const lists = this.#leaves.map((type) => {
      const { name, args } = roots.find((field) => String(field.type) === `[${objectName(type)}!]!`)
      const scalars = this.#fields(type).map(({ path: [outer, part] }) => (part ? `${outer} { ${part} }` : outer))
      const related = this.#navigations(type).map(({ name, values }) => (values ? name : `${name} { ...Code }`))
      const all = args.some((arg) => arg.name === 'withDeleted') ? '(withDeleted: true)' : ''
      return `${type.name}: ${name}${all} { ${[...scalars, ...related].join(' ')} }`
    })
    const code = `... on Node { ${this.#leaves.map((type) => `... on ${objectName(type)} { code }`).join(' ')} }`
    const feed = 'changes(after: $after, first: 5000) { cursor action type nodeId before after }'
    const body = lists.join(' ').replaceAll('...Code', code)
    this.#query = blueprint.recorded.length > 0 ? `query ($after: String) { ${body} ${feed} }` : `{ ${body} }`
  }

  #fields = (type: Type) => this.blueprint.fieldsOf(type).filter(({ hidden }) => !hidden)
  #navigations = (type: Type) => this.blueprint.navigationsOf(type).filter(({ hidden }) => !hidden)

  async check(state: State) {
    const data = await this.api.data(this.#query, { claims: ADMIN, variables: { after: this.#cursor } })
    for (const type of this.#leaves) {
      const rows = state.rows.filter((row) => row.type === type)
      const read = data[type.name].map((object: Data) => this.#flatten(type, object))
      assert.deepEqual(byCode(read), byCode(rows.map((row) => this.#expected(row, state))))
    }
    if (data.changes) this.#checkFeed(data.changes, state)
  }

  #flatten = (type: Type, object: Data) =>
    Object.fromEntries([
      ...this.#fields(type).map((field) => [field.name, at(object, field)]),
      ...this.#navigations(type).map(({ name, values }) => [
        name,
        sorted([object[name] ?? []].flat().map((item) => (values ? item : item.code))),
      ]),
    ])

  #expected = (row: Row, state: State) =>
    Object.fromEntries([
      ...this.#fields(row.type).map((field) => [
        field.name,
        shown(field, field.read ? field.read(row, state) : row.values[field.name]),
      ]),
      ...this.#navigations(row.type).map(({ name, related, values }) => [
        name,
        sorted(live(related(row, state)).map((other) => other.values[values?.name ?? 'code'])),
      ]),
    ])

  #checkFeed(events: Data[], state: State) {
    for (const event of events) {
      const { action, type, nodeId, before, after, cursor } = event
      const known = this.#copy.get(nodeId)
      // A row that was marked as deleted gets a second DELETE when it is removed.
      if (action !== 'DELETE') assert.equal(!!known, action === 'UPDATE', `out of turn: ${JSON.stringify(event)}`)
      if (known && before)
        assert.deepEqual(before, { ...known.after, ...(before.__typename && { __typename: known.type }) })
      if (after) this.#copy.set(nodeId, { type, after })
      else this.#copy.delete(nodeId)
      this.#cursor = cursor
    }
    const describe = (type: Type, value: (field: Field) => unknown) =>
      Object.fromEntries([['type', type.name], ...this.#fields(type).map((field) => [field.name, value(field)])])
    const copied = [...this.#copy.values()].map(({ type, after }) =>
      describe(
        this.#leaves.find((leaf) => objectName(leaf) === type),
        (field) => at(after, field),
      ),
    )
    const stored = live(state.rows)
      .filter(({ type }) => this.blueprint.recorded.some((recorded) => isA(type, recorded)))
      .map(({ type, values }) => describe(type, (field) => shown(field, values[field.name])))
    assert.deepEqual({ feed: byCode(copied), rows: copied.length }, { feed: byCode(stored), rows: stored.length })
  }
}
