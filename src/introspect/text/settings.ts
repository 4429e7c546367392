import { stringsIn } from '../../model/source/tokens.ts'
import type { DraftSchema } from '../draft/types.ts'
import type { Document, DocumentBlock, DocumentMember } from './document.ts'
import { settingValues } from './existing.ts'
import { literal } from './syntax.ts'

const settingMember = (name: string, value: string | readonly string[]): DocumentMember => ({
  linesAbove: [],
  name,
  type: `= ${typeof value === 'string' ? literal(value) : `[${value.map(literal).join(', ')}]`}`,
  attributes: [],
})

/** Adds what the document lacks: a datasource, and the preview feature that views need. */
export function withSettings(document: Document, draft: DraftSchema): Document {
  const blocks = [...document.blocks]
  const indexOf = (keyword: string): number => blocks.findIndex((block) => block.keyword === keyword)
  if (indexOf('datasource') < 0) {
    const members = [
      settingMember('provider', draft.provider),
      ...(draft.schemas ? [settingMember('schemas', draft.schemas)] : []),
    ]
    blocks.unshift({ linesAbove: [], keyword: 'datasource', name: 'db', members })
  }
  if (indexOf('view') >= 0 && !settingValues(document, 'generator', 'previewFeatures').includes('views')) {
    if (indexOf('generator') < 0) {
      const members = [settingMember('provider', 'prisma-client'), settingMember('output', '../generated/prisma')]
      blocks.splice(indexOf('datasource') + 1, 0, { linesAbove: [], keyword: 'generator', name: 'client', members })
    }
    const generator = blocks[indexOf('generator')]
    if (generator) blocks[indexOf('generator')] = withViews(generator)
  }
  return { ...document, blocks }
}

function withViews(generator: DocumentBlock): DocumentBlock {
  const old = generator.members.find((member) => member.name === 'previewFeatures')
  const features = settingMember('previewFeatures', [...stringsIn(old?.type), 'views'])
  const members = old
    ? generator.members.map((member) => (member === old ? { ...old, type: features.type } : member))
    : [...generator.members, features]
  return { ...generator, members }
}
