// Prisma's validator accepts names that break its client: a model, relation or compound key that starts with a letter
// outside ASCII, and a model `user` beside a model `User`. So Prisma Client gets a schema in which those are renamed.
import { type Block, type SchemaStatement, scan } from '../../model/source/scan.ts'
import type { Model } from '../../model/types.ts'
import type { SchemaFiles } from './metadata.ts'

type Names = ReadonlySet<string>
type Edit = { readonly start: number; readonly length: number; readonly text: string }

const startsBeyondAscii = (name: string): boolean => name.charCodeAt(0) > 127

/** Keeps the order of names, which decides the columns of a join table. */
function clientName(name: string, models?: Names): string {
  if (startsBeyondAscii(name)) return `zz_${name}`
  const capital = name.charAt(0).toUpperCase() + name.slice(1)
  return capital !== name && models?.has(capital) ? `${name}_zz` : name
}

const modelNames = new WeakMap<Model, Names>()

/** A Prisma model's property on Prisma Client. */
export function delegateName(model: Model, table: string): string {
  if (!modelNames.has(model)) modelNames.set(model, new Set(model.datamodel.models.map(({ name }) => name)))
  const name = clientName(table, modelNames.get(model))
  return name.charAt(0).toLowerCase() + name.slice(1)
}

export function clientFiles({ files, datamodel }: Model): SchemaFiles {
  const models = new Set(datamodel.models.map(({ name }) => name))
  const needsNoRenaming = datamodel.models.every(
    ({ name, fields }) => clientName(name, models) === name && !fields.some((field) => startsBeyondAscii(field.name)),
  )
  if (needsNoRenaming) return files
  return files.map(([path, source]) => {
    const edits = scan(path, source)
      .blocks.filter(({ keyword }) => keyword === 'model' || keyword === 'view')
      .flatMap((block) => [
        ...modelEdits(block, source, models),
        ...block.statements.flatMap((each) => statementEdits(each, models)),
      ])
      .sort((a, b) => b.start - a.start)
    const apply = (result: string, { start, length, text }: Edit): string =>
      result.slice(0, start) + text + result.slice(start + length)
    return [path, edits.reduce(apply, source)]
  })
}

const rename = (name: string, start: number, models?: Names): Edit => ({
  start,
  length: name.length,
  text: clientName(name, models),
})

function modelEdits({ keyword, name, start, end, statements }: Block, source: string, models: Names): Edit[] {
  const renamed = rename(name, source.indexOf(name, start + keyword.length), models)
  if (renamed.text === name || statements.some((statement) => statement.name === '@@map')) return [renamed]
  return [
    renamed,
    { start: source.lastIndexOf('}', (end ?? source.length) - 1), length: 0, text: `\n@@map("${name}")\n` },
  ]
}

function statementEdits({ name, tokens }: SchemaStatement, models: Names): Edit[] {
  if (name !== '@@id' && name !== '@@unique') {
    const [field, type] = tokens
    return field && type && models.has(type.text)
      ? [rename(field.text, field.start), rename(type.text, type.start, models)]
      : []
  }
  // A compound key is named for its fields, unless it is given a name.
  const isNamed = tokens.some(({ text }, index) => text === 'name' && tokens[index + 1]?.text === ':')
  const close = tokens.findLast(({ text }) => text === ']')
  if (isNamed || !close || !tokens.some(({ text }) => startsBeyondAscii(text))) return []
  return [{ start: close.start + 1, length: 0, text: `, name: "zz_${close.start}"` }]
}
