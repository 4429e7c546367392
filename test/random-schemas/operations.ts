// Random operations, of one mutation field or several.
import { astFromValue, type GraphQLField, type GraphQLSchema, getNamedType, print } from 'graphql'
import type { Inputs } from './inputs.ts'
import { pickIfAny } from './relations.ts'
import { live } from './stored.ts'

type Mutation = GraphQLField<unknown, unknown>

const WEIGHTS = {
  create: 3,
  createMany: 1,
  update: 8,
  updateMany: 2,
  upsert: 2,
  delete: 3,
  deleteMany: 1,
  restore: 6,
  convert: 4,
}
export const KINDS = Object.keys(WEIGHTS)
const WEIGHTED = Object.entries(WEIGHTS).flatMap(([kind, weight]) => Array<string>(weight).fill(kind))

function kindOf({ name, args }: Mutation) {
  const isMany = args.some((arg) => arg.name === 'where' || String(arg.type).startsWith('['))
  return /^[a-z]+/.exec(name)[0] + (isMany ? 'Many' : '')
}

/** Undefined where no stored row suits the mutation. */
function drawArguments(inputs: Inputs, mutation: Mutation) {
  const { chance, state } = inputs
  const typeOf = (name: string) => mutation.args.find((arg) => arg.name === name)?.type
  const top = { depth: 0 }
  const kind = kindOf(mutation)
  switch (kind) {
    case 'create':
      return { data: inputs.create(typeOf('data'), top) }
    case 'createMany':
      return { data: inputs.several(3, () => inputs.create(typeOf('data'), top)) }
    case 'updateMany':
      return { where: inputs.where(typeOf('where')), data: inputs.update(typeOf('data'), { depth: 1 }) }
    case 'deleteMany':
      return { where: inputs.where(typeOf('where')) }
    case 'upsert':
      return inputs.findOrCreate(typeOf, state.rows, top)
  }
  const marked = state.rows.filter((row) => !row.live && inputs.covers(typeOf('by'), row.type))
  const row = pickIfAny(chance, kind === 'restore' ? marked : inputs.candidates(typeOf('by')))
  if (!row) return undefined
  return {
    by: inputs.keyOf(typeOf('by'), row),
    version: typeOf('version') && (inputs.version(row) ?? (String(typeOf('version')).endsWith('!') ? 0 : undefined)),
    data: kind === 'update' ? inputs.update(typeOf('data'), { ...top, row }) : undefined,
    to: kind === 'convert' ? inputs.ofOneType(typeOf('to'), 'convert', { ...top, row }).data : undefined,
  }
}

function drawField(schema: GraphQLSchema, newInputs: () => Inputs) {
  const mutations = Object.values(schema.getMutationType().getFields())
  for (;;) {
    const inputs = newInputs()
    const { chance, state } = inputs
    const kind = live(state.rows).length < 6 && chance.percent(70) ? 'create' : chance.pick(WEIGHTED)
    const mutation = pickIfAny(
      chance,
      mutations.filter((candidate) => kindOf(candidate) === kind),
    )
    const values = mutation && drawArguments(inputs, mutation)
    if (values) return { kind, mutation, values, steps: inputs.steps }
  }
}

export function drawOperation(schema: GraphQLSchema, fieldCount: number, newInputs: () => Inputs) {
  const fields = Array.from({ length: fieldCount }, () => drawField(schema, newInputs))
  const given = fields.map(({ mutation, values }, index) =>
    mutation.args
      .filter(({ name }) => values[name] !== undefined)
      .map(({ name, type }) => ({ name, type, variable: `${name}${index}`, value: values[name] })),
  )
  const body = (spell: (argument: (typeof given)[0][0]) => string) =>
    fields
      .map(({ mutation }, index) => {
        const selection = getNamedType(mutation.type).name === 'RowCount' ? 'count' : '__typename code'
        const args = given[index].map((argument) => `${argument.name}: ${spell(argument)}`)
        return `f${index}: ${mutation.name}(${args.join(', ')}) { ${selection} }`
      })
      .join(' ')
  const declarations = given.flat().map(({ variable, type }) => `$${variable}: ${type}`)
  return {
    kinds: fields.map(({ kind }) => kind),
    steps: fields.flatMap(({ steps }) => [...steps]),
    /** The operation with its values written in. */
    text: `mutation { ${body(({ value, type }) => print(astFromValue(value, type)))} }`,
    withVariables: `mutation (${declarations.join(', ')}) { ${body(({ variable }) => `$${variable}`)} }`,
    variables: Object.fromEntries(given.flat().map(({ variable, value }) => [variable, value])),
  }
}
