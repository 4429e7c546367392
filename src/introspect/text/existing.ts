// Looks up, in the schema that the user or an earlier run wrote, the block or member for each database object.
import { type DbObject, objectKey } from '../../db/catalog.ts'
import type { IntrospectionBackend } from '../../db/introspection.ts'
import { implicitTableName } from '../../model/providers.ts'
import { fieldsArgument, nameArgument } from '../../model/source/attributes.ts'
import { stringsIn } from '../../model/source/tokens.ts'
import {
  type Document,
  type DocumentBlock,
  type DocumentMember,
  findAttribute,
  findBlockAttribute,
  typeName,
} from './document.ts'

export const databaseName = (member: DocumentMember): string =>
  nameArgument(findAttribute(member, '@map')) ?? member.name

export const relationName = (member: DocumentMember | undefined): string | undefined =>
  nameArgument(findAttribute(member, '@relation'))

export const foreignKeyFields = (member: DocumentMember, key: 'fields' | 'references' = 'fields'): string[] =>
  fieldsArgument(findAttribute(member, '@relation'), key)

export const commentsOf = (item: DocumentBlock | DocumentMember): string =>
  [...item.linesAbove, 'trailingComment' in item ? item.trailingComment : ''].join('\n')

/** The strings in the setting `name` of every block with this keyword. */
export function settingValues(document: Document, keyword: string, name: string): string[] {
  const members = document.blocks.filter((block) => block.keyword === keyword).flatMap((block) => block.members)
  return members.filter((member) => member.name === name).flatMap((member) => stringsIn(member.type))
}

export class ExistingSchema {
  /** Models and views, by name. */
  readonly models: ReadonlyMap<string, DocumentBlock>
  private readonly byObject = new Map<string, DocumentBlock>()

  constructor(
    readonly document: Document,
    private readonly provider: string,
    readonly backend: IntrospectionBackend,
    private readonly defaultSchema: string | undefined,
  ) {
    const models = document.blocks.filter(({ keyword }) => keyword === 'model' || keyword === 'view')
    this.models = new Map(models.map((block) => [block.name, block]))
    for (const block of [...models, ...document.blocks.filter(({ keyword }) => keyword === 'enum')]) {
      const name = nameArgument(findBlockAttribute(block, '@@map')) ?? block.name
      const [schema] = stringsIn(findBlockAttribute(block, '@@schema'))
      this.byObject.set(this.key({ schema, name }), block)
    }
  }

  blockFor(object: DbObject): DocumentBlock | undefined {
    return this.byObject.get(this.key(object))
  }

  /** The field for a column, or the value for an enum's label. */
  memberFor(block: DocumentBlock | undefined, name: string): DocumentMember | undefined {
    return block?.members.find(
      (member) =>
        member.name &&
        !this.isRelation(member) &&
        this.backend.comparableName(databaseName(member)) === this.backend.comparableName(name),
    )
  }

  isRelation(member: DocumentMember): boolean {
    return this.models.has(typeName(member))
  }

  /** The field on the other side of a relation. */
  opposite(block: DocumentBlock, relation: DocumentMember): DocumentMember | undefined {
    return this.models
      .get(typeName(relation))
      ?.members.find(
        (other) =>
          other !== relation && typeName(other) === block.name && relationName(other) === relationName(relation),
      )
  }

  /** The table behind a relation that is a list on both sides. */
  implicitTable(block: DocumentBlock, relation: DocumentMember): string | undefined {
    if (!relation.type.endsWith('[]') || !this.opposite(block, relation)?.type.endsWith('[]')) return undefined
    return implicitTableName(
      this.provider,
      relationName(relation) ?? [block.name, typeName(relation)].sort().join('To'),
    )
  }

  private key({ schema, name }: DbObject): string {
    return objectKey({ schema: schema ?? this.defaultSchema, name: this.backend.comparableName(name) })
  }
}
