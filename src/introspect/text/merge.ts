// Merges the blocks generated from the database into the user's file. Both already use the user's names.
import { isGenerator } from '../../model/generators.ts'
import {
  attributeName,
  calledFunction,
  fieldsArgument,
  hasArgument,
  stringArgument,
} from '../../model/source/attributes.ts'
import { isSameDefault } from './defaults.ts'
import {
  type Document,
  type DocumentBlock,
  type DocumentMember,
  findAttribute,
  findBlockAttribute,
  typeName,
} from './document.ts'
import { commentsOf, type ExistingSchema, foreignKeyFields } from './existing.ts'

/** Only Prisma Client acts on these, so the database knows nothing of them. */
function isClientSide(attribute: string): boolean {
  const name = attributeName(attribute)
  return name === '@updatedAt' || name === '@ignore' || (name === '@default' && isGenerator(calledFunction(attribute)))
}

const isKey = (attribute: string): boolean => /^@@?(id|unique)$/.test(attributeName(attribute))

const isIndex = (attribute: string): boolean => isKey(attribute) || attributeName(attribute) === '@@index'

/** The name tells apart several indexes on the same columns. */
const indexName = (attribute: string): string =>
  attributeName(attribute) === '@@index' ? (stringArgument(attribute, 'map', 'name') ?? '') : ''

/** Equal for two members that stand for the same field or block attribute. */
const memberKey = ({ name, attributes: [attribute = ''] }: DocumentMember): string =>
  name || `${attributeName(attribute)}${fieldsArgument(attribute)}${indexName(attribute)}`

export function mergeDocument(
  existing: ExistingSchema,
  generatedBlocks: readonly DocumentBlock[],
  notes: string[],
): Document {
  const generatedByName = new Map(generatedBlocks.map((block) => [block.name, block]))
  const blocks = existing.document.blocks.flatMap((old) => {
    const isSettings = old.keyword === 'datasource' || old.keyword === 'generator'
    if (isSettings || (old.keyword === 'enum' && !existing.backend.hasEnumTypes)) return [old]
    const generated = generatedByName.get(old.name)
    if (generated) return [mergeBlock(existing, old, generated, generatedByName, notes)]
    notes.push(removalNote(`the ${old.keyword} ${old.name}`, old))
    return []
  })
  const known = new Set(blocks.filter((block) => !/datasource|generator/.test(block.keyword)).map(({ name }) => name))
  return {
    blocks: [...blocks, ...generatedBlocks.filter((block) => !known.has(block.name))],
    closingLines: existing.document.closingLines,
  }
}

function removalNote(what: string, item: DocumentBlock | DocumentMember): string {
  const annotations = commentsOf(item).match(/@api\.\w+/g)
  const loss = annotations ? ` With it went ${annotations.join(', ')}; if it was renamed, annotate it again.` : ''
  return `Removed ${what}, which the database does not have.${loss}`
}

function mergeBlock(
  existing: ExistingSchema,
  old: DocumentBlock,
  generated: DocumentBlock,
  generatedByName: Map<string, DocumentBlock>,
  notes: string[],
): DocumentBlock {
  // Where the database has no key, the keys that the user declared are kept.
  const keepsUserKeys =
    generated.keyword !== 'enum' && !generated.members.some((member) => member.attributes.some(isKey))
  const fields = new Set(generated.members.map((member) => member.name))
  const unmatched = new Map(generated.members.map((member) => [memberKey(member), member]))
  const members = old.members.flatMap((member): DocumentMember[] => {
    const current = unmatched.get(memberKey(member))
    unmatched.delete(memberKey(member))
    if (current) return [mergeMember(existing, member, current, keepsUserKeys)]
    const [attribute = ''] = member.attributes
    const isKept = member.name
      ? existing.isRelation(member) && keepsRelation(existing, old, member, generatedByName)
      : fieldsArgument(attribute).every((name) => fields.has(name)) &&
        (!isIndex(attribute) || hasArgument(attribute, 'where') || (keepsUserKeys && isKey(attribute)))
    if (isKept) return [member]
    notes.push(removalNote(member.name ? `${old.name}.${member.name}` : `${attribute} of ${old.name}`, member))
    return []
  })
  const all = [...members, ...unmatched.values()]
  const [named, attributes] = [all.filter((member) => member.name), all.filter((member) => !member.name)]
  return { ...old, keyword: generated.keyword, members: [...named, ...attributes] }
}

function mergeMember(
  { backend }: ExistingSchema,
  old: DocumentMember,
  generated: DocumentMember,
  keepsUserKeys: boolean,
): DocumentMember {
  if (!old.name) {
    const [before, after = ''] = [old.attributes[0], generated.attributes[0]]
    const name = isKey(after) && stringArgument(before, 'name')
    if (!name) return { ...old, attributes: generated.attributes }
    return { ...old, attributes: [after.replace(/\](?=, map: |\)$)/, `], name: "${name}"`)] }
  }
  // Where the database fills in no BigInt key, the client does, so the attribute is kept too.
  const clientAutoincrements = !backend.autoincrementsBigInt && typeName(generated) === 'BigInt'
  const userAttributes = old.attributes.filter(
    (attribute) =>
      isClientSide(attribute) ||
      (clientAutoincrements && attribute.includes('autoincrement()')) ||
      (keepsUserKeys && isKey(attribute)),
  )
  const added = userAttributes.filter((attribute) => !findAttribute(generated, attributeName(attribute)))
  const before = findAttribute(old, '@default') ?? ''
  const attributes = generated.attributes.map((attribute) =>
    attributeName(attribute) === '@default' && isSameDefault(backend, typeName(generated), before, attribute)
      ? before
      : attribute,
  )
  // A database reports every column of a view as nullable, so a field that the user made required stays so.
  const keepsType = keepsUserKeys && typeName(old) === typeName(generated) && generated.type.endsWith('?')
  return { ...old, type: keepsType ? old.type : generated.type, attributes: [...attributes, ...added] }
}

/** A relation with no foreign key was added by the user. It is kept as long as its columns exist. */
function keepsRelation(
  existing: ExistingSchema,
  block: DocumentBlock,
  member: DocumentMember,
  generatedByName: Map<string, DocumentBlock>,
): boolean {
  const [model, target] = [generatedByName.get(block.name), generatedByName.get(typeName(member))]
  const opposite = existing.opposite(block, member)
  if (!model || !target || !opposite) return false
  if (findBlockAttribute(target, '@@ignore') && !findAttribute(member, '@ignore')) return false
  const has = ({ members }: DocumentBlock, names: string[]): boolean =>
    names.every((name) => members.some((field) => field.name === name))
  return (
    has(model, [...foreignKeyFields(member), ...foreignKeyFields(opposite, 'references')]) &&
    has(target, [...foreignKeyFields(opposite), ...foreignKeyFields(member, 'references')])
  )
}
