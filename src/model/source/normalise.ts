// Rewrites what Prisma 5 and 6 accepted into what the installed Prisma does. Line numbers stay the same.
import { ASSUMED_PROVIDER } from '../providers.ts'
import { previewFeatures, type SchemaFile } from './prisma.ts'
import { type Block, hasToken, type ScannedFile, type SchemaStatement, type Token } from './scan.ts'

interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

const CONNECTION_SETTINGS = new Set(['url', 'directUrl', 'shadowDatabaseUrl'])

export function normalise(files: readonly ScannedFile[], provider?: string): SchemaFile[] {
  const blocks = files.flatMap((scanned) => scanned.blocks)
  const withDatasource = files.find((scanned) => scanned.blocks.some(isDatasource))
  const features = JSON.stringify(neededFeatures(blocks))
  const additions = [
    withDatasource ? '' : `\ndatasource db {\n  provider = ${JSON.stringify(provider ?? ASSUMED_PROVIDER)}\n}\n`,
    `\ngenerator client {\n  provider = "prisma-client-js"\n  previewFeatures = ${features}\n}\n`,
  ]
  return files.map((scanned) => {
    const edits = scanned.blocks.flatMap((block) => editsOf(block, provider))
    const text = applyEdits(scanned.text, edits)
    return [scanned.file, scanned === (withDatasource ?? files[0]) ? `${text}\n${additions.join('')}` : text]
  })
}

const isDatasource = (block: Block): boolean => block.keyword === 'datasource'

function editsOf(block: Block, provider?: string): Edit[] {
  if (block.end === undefined) return []
  if (block.keyword === 'generator') return [{ start: block.start, end: block.end, text: '' }]
  if (block.keyword === 'view') return block.statements.flatMap(viewEdits)
  if (!isDatasource(block)) return []
  return block.statements.flatMap((setting) => {
    if (CONNECTION_SETTINGS.has(setting.name)) return replace(setting.tokens, '')
    if (setting.name === 'referentialIntegrity') return replace(setting.tokens.slice(0, 1), 'relationMode')
    return setting.name === 'provider' && provider ? replace(setting.tokens.slice(2), JSON.stringify(provider)) : []
  })
}

/** Earlier versions of Prisma required an `@id` on a view. This one allows neither that nor an index. */
function viewEdits(statement: SchemaStatement): Edit[] {
  if (statement.name === '@@index') return replace(statement.tokens, '')
  return statement.tokens.flatMap((token) => {
    if (token.text === '@@id') return replace([token], '@@unique')
    return token.text === '@id' ? replace([token], hasToken(statement, '@unique') ? '' : '@unique') : []
  })
}

function replace(tokens: readonly Token[], text: string): Edit[] {
  const [first] = tokens
  const last = tokens.at(-1)
  return first && last ? [{ start: first.start, end: last.start + last.text.length, text }] : []
}

function applyEdits(source: string, edits: readonly Edit[]): string {
  let result = ''
  let copied = 0
  for (const { start, end, text } of edits) {
    result += source.slice(copied, start) + text + source.slice(start, end).replace(/[^\n]+/g, '')
    copied = end
  }
  return result + source.slice(copied)
}

/** Only the features that the syntax in use asks for; the others would change how Prisma Client behaves. */
function neededFeatures(blocks: readonly Block[]): string[] {
  const needed = new Set<string>()
  for (const block of blocks) {
    if (block.keyword === 'view') needed.add('views')
    for (const statement of block.statements) {
      if (isDatasource(block) && statement.name === 'extensions') needed.add('postgresqlExtensions')
      if (hasToken(statement, '@shardKey') || statement.name === '@@shardKey') needed.add('shardKeys')
      const { tokens } = statement
      if (tokens.some(({ text }, index) => text === 'where' && tokens[index + 1]?.text === ':'))
        needed.add('partialIndexes')
    }
  }
  return previewFeatures().filter((feature) => needed.has(feature))
}
