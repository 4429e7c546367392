// Lays what the database holds now over the user's file. Both already call each thing by the user's name for it.
import { GENERATORS } from '../../model/generators.ts'
import { isSameDefault } from './defaults.ts'
import { commentsOf, type Existing, foreignKeyFields } from './existing.ts'
import {
  attributeName,
  type Block,
  type Document,
  fieldList,
  findAttribute,
  findBlockAttribute,
  type Member,
  stringArgument,
  typeName,
} from './syntax.ts'

/** What only Prisma Client acts on, and so no database can tell. */
const CLIENT_SIDE = new RegExp(String.raw`^@(updatedAt|ignore|default\(\s*(${GENERATORS.join('|')})\()`)

const isKey = (attribute: string): boolean => /^@@?(id|unique)$/.test(attributeName(attribute))

/** Several indexes may be on the same columns. */
const indexName = (attribute: string): string =>
  attributeName(attribute) === '@@index' ? (stringArgument(attribute, '(?:map|name)') ?? '') : ''

const identity = ({ name, attributes: [attribute = ''] }: Member): string =>
  name || `${attributeName(attribute)}${fieldList(attribute)}${indexName(attribute)}`

export function mergeDocument(existing: Existing, found: readonly Block[], notes: string[]): Document {
  const fresh = new Map(found.map((block) => [block.name, block]))
  const blocks = existing.document.blocks.flatMap((old) => {
    const isSettings = old.keyword === 'datasource' || old.keyword === 'generator'
    if (isSettings || (old.keyword === 'enum' && existing.provider === 'sqlite')) return [old]
    const now = fresh.get(old.name)
    if (now) return [mergeBlock(existing, old, now, fresh, notes)]
    notes.push(removal(`the ${old.keyword} ${old.name}`, old))
    return []
  })
  const known = new Set(blocks.filter((block) => !/datasource|generator/.test(block.keyword)).map(({ name }) => name))
  return { blocks: [...blocks, ...found.filter((block) => !known.has(block.name))], tail: existing.document.tail }
}

function removal(what: string, item: Block | Member): string {
  const annotations = commentsOf(item).match(/@api\.\w+/g)
  const loss = annotations ? ` With it went ${annotations.join(', ')}; if it was renamed, annotate it again.` : ''
  return `Removed ${what}, which the database does not have.${loss}`
}

function mergeBlock(existing: Existing, old: Block, now: Block, fresh: Map<string, Block>, notes: string[]): Block {
  // Where the database has no key, the one that the user declared is all there is.
  const ownKeys = now.keyword !== 'enum' && !now.members.some((member) => member.attributes.some(isKey))
  const fields = new Set(now.members.map((member) => member.name))
  const pending = new Map(now.members.map((member) => [identity(member), member]))
  const members = old.members.flatMap((member): Member[] => {
    const current = pending.get(identity(member))
    pending.delete(identity(member))
    if (current) return [mergeMember(existing, member, current, ownKeys)]
    const [attribute = ''] = member.attributes
    const stays = member.name
      ? existing.isRelation(member) && relationStands(existing, old, member, fresh)
      : fieldList(attribute).every((name) => fields.has(name)) &&
        (!/^@@(id|unique|index)/.test(attribute) || /\bwhere\s*:/.test(attribute) || (ownKeys && isKey(attribute)))
    if (stays) return [member]
    notes.push(removal(member.name ? `${old.name}.${member.name}` : `${attribute} of ${old.name}`, member))
    return []
  })
  const all = [...members, ...pending.values()]
  const [named, attributes] = [all.filter((member) => member.name), all.filter((member) => !member.name)]
  return { ...old, keyword: now.keyword, members: [...named, ...attributes] }
}

function mergeMember({ provider }: Existing, old: Member, now: Member, ownKeys: boolean): Member {
  if (!old.name) {
    const [before, after = ''] = [old.attributes[0], now.attributes[0]]
    const name = isKey(after) && stringArgument(before, 'name')
    if (!name) return { ...old, attributes: now.attributes }
    return { ...old, attributes: [after.replace(/\](?=, map: |\)$)/, `], name: "${name}"`)] }
  }
  // SQLite fills no BigInt key, so there its autoincrement is the client's work too.
  const counts = provider === 'sqlite' && typeName(now) === 'BigInt'
  const own = old.attributes.filter(
    (attribute) =>
      CLIENT_SIDE.test(attribute) || (counts && attribute.includes('autoincrement()')) || (ownKeys && isKey(attribute)),
  )
  const added = own.filter((attribute) => !findAttribute(now, attributeName(attribute)))
  const before = findAttribute(old, '@default') ?? ''
  const spelled = now.attributes.map((attribute) =>
    attributeName(attribute) === '@default' && isSameDefault(typeName(now), before, attribute) ? before : attribute,
  )
  // A view's columns all look nullable; the user knows better.
  const keepsType = ownKeys && typeName(old) === typeName(now) && now.type.endsWith('?')
  return { ...old, type: keepsType ? old.type : now.type, attributes: [...spelled, ...added] }
}

/** A relation with no foreign key behind it is the user's own. It stays for as long as its columns do. */
function relationStands(existing: Existing, block: Block, member: Member, fresh: Map<string, Block>): boolean {
  const [here, there] = [fresh.get(block.name), fresh.get(typeName(member))]
  const opposite = existing.opposite(block, member)
  if (!here || !there || !opposite) return false
  if (findBlockAttribute(there, '@@ignore') && !findAttribute(member, '@ignore')) return false
  const has = (model: Block, names: string[]): boolean =>
    names.every((name) => model.members.some((field) => field.name === name))
  return (
    has(here, [...foreignKeyFields(member), ...foreignKeyFields(opposite, 'references')]) &&
    has(there, [...foreignKeyFields(opposite), ...foreignKeyFields(member, 'references')])
  )
}
