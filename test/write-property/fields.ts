// Random mutation fields, and the operation that sends them.
import { Inputs } from './inputs.ts'
import { isConcrete } from './schema.ts'
import { leavesOf, listsOf, TYPES } from './shape.ts'

const KINDS = [
  'create',
  'createMany',
  'update',
  'update',
  'update',
  'update',
  'upsert',
  'delete',
  'restore',
  'convert',
  'updateMany',
  'deleteMany',
]
const WRITTEN = ['Shelf', 'Shelf', 'Shelf', 'Shelf', 'Item', 'Item', 'Media', ...Object.keys(TYPES)]

/** Undefined where the library has no row for what was drawn. */
export function randomField(chance, layout, library, newCode) {
  const inputs = new Inputs(chance, layout, library, newCode)
  // Pruned as it grows, so that writes keep meeting the same rows.
  const kind =
    [...library.rows.values()].filter(({ gone }) => !gone).length > 70 && chance.percent(50)
      ? 'deleteMany'
      : chance.pick(KINDS)
  const type = kind === 'convert' ? chance.pick(['Item', 'Media']) : chance.pick(WRITTEN)
  const live = library.live(type)
  const where = () => ({
    code: {
      in: [
        ...library
          .all(type)
          .filter(() => chance.percent(40))
          .map(({ code }) => code),
        'none',
      ],
    },
  })
  const created = (depth) => inputs.draft(type, depth, { mayRepeat: true }).create
  const withRow = (rest) => {
    const row = inputs.take(live)
    return row && { by: inputs.keyOf(type, row), ...inputs.version(row), ...rest(row) }
  }

  const args = {
    create: () => ({ data: created(2) }),
    createMany: () => ({ data: inputs.several(3, () => created(1)) }),
    update: () => withRow((row) => ({ data: inputs.change(type, row, chance.between(1, 3)) })),
    upsert: () =>
      chance.percent(50)
        ? { ...inputs.draft(type, 1), update: {} }
        : withRow((row) => ({
            create: inputs.draft(type, 0, undefined, false).create,
            update: inputs.change(type, row, 1),
          })),
    delete: () => withRow(() => ({})),
    restore() {
      const softDeleted = library
        .all('Step')
        .concat(library.all('Item'))
        .filter(({ gone }) => gone)
      const row = inputs.take(softDeleted)
      return row && { as: row.type, by: inputs.keyOf(row.type, row) }
    },
    convert: () =>
      !isConcrete(layout) &&
      withRow((row) => {
        const leaf = chance.pick(leavesOf(type).filter((other) => other !== row.type))
        const data = inputs.numbers(TYPES[leaf].numbers.filter((name) => !(name in row) || chance.percent(30)))
        for (const list of listsOf(leaf)) if (chance.percent(30)) data[list.inverse] = inputs.toMany(row, list, 0)
        return { to: { [leaf]: data } }
      }),
    updateMany: () => ({
      where: where(),
      data: { _increment: { [TYPES[leavesOf(type)[0]].numbers[0]]: chance.between(-3, 3) } },
    }),
    deleteMany: () => ({ where: where() }),
  }[kind]()
  if (!args) return undefined
  inputs.addRefs()
  const { as = type, ...rest } = args
  return { kind, type: as, args: rest }
}

const PLURALS = { Shelf: 'Shelves', Media: 'MediaList' }

/** JSON, with the quotes taken off its keys, is a GraphQL value. */
const literal = (value) => JSON.stringify(value).replace(/"(\w+)":/g, '$1:')

export function operationOf(fields) {
  const printed = fields.map(({ kind, type, args }, index) => {
    const name = kind.endsWith('Many') ? kind.slice(0, -4) + (PLURALS[type] ?? `${type}s`) : kind + type
    const selection = kind === 'updateMany' || kind === 'deleteMany' ? 'count' : '__typename code'
    return `f${index}: ${name}(${literal(args).slice(1, -1)}) { ${selection} }`
  })
  return `mutation {\n${printed.join('\n')}\n}`
}
