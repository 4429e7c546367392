import type { DraftSchema } from '../draft/types.ts'
import { setting } from './existing.ts'
import { type Block, type Document, literal, type Member, stringsIn } from './syntax.ts'

const entry = (name: string, value: string | readonly string[]): Member => ({
  lead: [],
  name,
  type: `= ${typeof value === 'string' ? literal(value) : `[${value.map(literal).join(', ')}]`}`,
  attributes: [],
})

/** Adds what the document lacks: a datasource, and the preview feature that views need. */
export function withSettings(document: Document, draft: DraftSchema): Document {
  const blocks = [...document.blocks]
  const first = (keyword: string): number => blocks.findIndex((block) => block.keyword === keyword)
  if (first('datasource') < 0) {
    const members = [entry('provider', draft.provider), ...(draft.schemas ? [entry('schemas', draft.schemas)] : [])]
    blocks.unshift({ lead: [], keyword: 'datasource', name: 'db', members })
  }
  if (first('view') >= 0 && !setting(document, 'generator', 'previewFeatures').includes('views')) {
    if (first('generator') < 0) {
      const members = [entry('provider', 'prisma-client'), entry('output', '../generated/prisma')]
      blocks.splice(first('datasource') + 1, 0, { lead: [], keyword: 'generator', name: 'client', members })
    }
    blocks[first('generator')] = withViews(blocks[first('generator')] as Block)
  }
  return { ...document, blocks }
}

function withViews(generator: Block): Block {
  const old = generator.members.find((member) => member.name === 'previewFeatures')
  const features = entry('previewFeatures', [...stringsIn(old?.type), 'views'])
  const members = old
    ? generator.members.map((member) => (member === old ? { ...old, type: features.type } : member))
    : [...generator.members, features]
  return { ...generator, members }
}
