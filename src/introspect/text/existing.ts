// Finds, in the file that an earlier run or the user wrote, what stands for each thing in the database.
import { type DbObject, foldName, objectKey } from '../../db/catalog.ts'
import type { Provider } from '../column-types.ts'
import {
  type Block,
  type Document,
  fieldList,
  findAttribute,
  findBlockAttribute,
  type Member,
  stringArgument,
  stringsIn,
  typeName,
} from './syntax.ts'

export const databaseName = (member: Member): string =>
  stringArgument(findAttribute(member, '@map'), 'name', true) ?? member.name

export const relationName = (member: Member | undefined): string | undefined =>
  stringArgument(findAttribute(member, '@relation'), 'name', true)

export const foreignKeyFields = (member: Member, key: 'fields' | 'references' = 'fields'): string[] =>
  fieldList(findAttribute(member, '@relation'), key)

export const commentsOf = (item: Block | Member): string => [...item.lead, 'trail' in item ? item.trail : ''].join('\n')

export function setting(document: Document, keyword: string, name: string): string[] {
  const members = document.blocks.filter((block) => block.keyword === keyword).flatMap((block) => block.members)
  return members.filter((member) => member.name === name).flatMap((member) => stringsIn(member.type))
}

export class Existing {
  /** Models and views, by name. */
  readonly models: ReadonlyMap<string, Block>
  private readonly byObject = new Map<string, Block>()

  constructor(
    readonly document: Document,
    readonly provider: Provider,
    private readonly defaultSchema: string | undefined,
  ) {
    const models = document.blocks.filter(({ keyword }) => keyword === 'model' || keyword === 'view')
    this.models = new Map(models.map((block) => [block.name, block]))
    for (const block of [...models, ...document.blocks.filter(({ keyword }) => keyword === 'enum')]) {
      const name = stringArgument(findBlockAttribute(block, '@@map'), 'name', true) ?? block.name
      const [schema] = stringsIn(findBlockAttribute(block, '@@schema'))
      this.byObject.set(this.key({ schema, name }), block)
    }
  }

  blockFor(object: DbObject): Block | undefined {
    return this.byObject.get(this.key(object))
  }

  /** The field for a column, or the value for an enum's label. */
  memberFor(block: Block | undefined, name: string): Member | undefined {
    return block?.members.find(
      (member) => member.name && !this.isRelation(member) && this.fold(databaseName(member)) === this.fold(name),
    )
  }

  isRelation(member: Member): boolean {
    return this.models.has(typeName(member))
  }

  opposite(block: Block, relation: Member): Member | undefined {
    return this.models
      .get(typeName(relation))
      ?.members.find(
        (other) =>
          other !== relation && typeName(other) === block.name && relationName(other) === relationName(relation),
      )
  }

  /** The table behind a relation that is a list on both sides. */
  implicitTable(block: Block, relation: Member): string | undefined {
    if (!relation.type.endsWith('[]') || !this.opposite(block, relation)?.type.endsWith('[]')) return undefined
    return `_${relationName(relation) ?? [block.name, typeName(relation)].sort().join('To')}`.slice(0, 63)
  }

  private fold(name: string): string {
    return this.provider === 'sqlite' ? foldName(name) : name
  }

  private key({ schema, name }: DbObject): string {
    return objectKey({ schema: schema ?? this.defaultSchema, name: this.fold(name) })
  }
}
