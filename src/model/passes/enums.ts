import type { Annotation } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { addField } from '../build.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { checkChosenName, nameMembers, RESERVED_FIELDS, RESERVED_VALUES, reserveTypeName } from '../names.ts'
import { fieldLabel, subtypesNamed } from '../resolve.ts'
import type { EnumType, ScalarField } from '../types.ts'
import { describeType } from '../value-types.ts'

/** The enums that the Prisma schema declares. */
export function readEnums(draft: ModelDraft): void {
  for (const { name, dbName, values } of draft.schema.datamodel.enums) {
    const { block, doc } = draft.declarationOf(name)
    const members = values.map((value) => ({ ...value, ...draft.memberOf(name, value.name) }))
    const names = nameMembers(draft, name, members, RESERVED_VALUES)
    const schema = block.statements.find((statement) => statement.name === '@@schema')?.tokens.at(-2)?.text
    draft.enums.set(name, {
      name: draft.apiNames.get(name) ?? name,
      description: doc.description,
      values: members.map((value) => ({
        name: names.get(value.name) ?? value.name,
        stored: value.dbName ?? value.name,
        prisma: value.name,
        description: value.doc.description,
        deprecated: value.doc.deprecated,
      })),
      database: { name: dbName ?? name, schema: schema && JSON.parse(schema) },
    })
  }
}

/** `@api.enum`: shows an `Int` or `String` column as an enum. */
export function readFieldEnums(draft: ModelDraft): void {
  const declared = new Map<string, EnumType>()
  draft.onScalars('enum', (_, annotation) => declareEnum(draft, declared, annotation))

  draft.onScalars('enum', (field, { args, location }) => {
    const enumType = declared.get(args.first)
    if (!enumType && args.values) return
    if (!enumType)
      throw new AnnotationError(
        `${args.first} has no values.`,
        'Give them, here or on another field: values: { OPEN: 1 }.',
      )
    checkStorable(field, enumType)
    const type = { ...field.column.type, enum: enumType }
    if (args.as) {
      const name = checkChosenName(args.as, RESERVED_FIELDS)
      for (const owner of args.only ? subtypesNamed(draft, field.owner, args.only) : [field.owner])
        addField(draft, { ...field, name, owner, type, location, hidden: owner.hidden })
      return
    }
    if (args.only)
      throw new AnnotationError(
        `a subtype cannot change the type of ${fieldLabel(field)}.`,
        'Name its own reading with "as".',
      )
    if (field.type.enum)
      throw new AnnotationError(`${fieldLabel(field)} is already an enum.`, 'Name this reading with "as".')
    patch(field, { type })
  })
}

function declareEnum(draft: ModelDraft, declared: Map<string, EnumType>, { args }: Annotation<'enum'>): void {
  if (!args.values) return
  const values = Object.entries(args.values).map(([name, stored]) => ({
    name: checkChosenName(name, RESERVED_VALUES),
    stored,
    prisma: stored,
  }))
  if (new Set(Object.values(args.values)).size < values.length)
    throw new AnnotationError(`two values of ${args.first} are stored alike.`, 'Give each its own stored value.')
  const known = declared.get(args.first)
  if (!known) {
    const enumType = { name: reserveTypeName(draft, args.first), values }
    declared.set(args.first, enumType)
    draft.enums.set(`@${args.first}`, enumType)
  } else if (known.values.length !== values.length || known.values.some((v) => args.values?.[v.name] !== v.stored)) {
    throw new AnnotationError(
      `${args.first} has other values elsewhere.`,
      'Leave "values" out to share them, or rename one enum.',
    )
  }
}

function checkStorable(field: ScalarField, enumType: EnumType): void {
  const { type } = field.column
  if (type.scalar !== 'Int' && type.scalar !== 'String')
    throw new AnnotationError(`${fieldLabel(field)} is ${describeType(type)}.`, 'Put it on an Int or String field.')
  const mismatch = enumType.values.find(({ stored }) => typeof stored !== (type.scalar === 'Int' ? 'number' : 'string'))
  if (mismatch)
    throw new AnnotationError(
      `${fieldLabel(field)} is ${type.scalar} and cannot hold ${JSON.stringify(mismatch.stored)}.`,
      `Give ${mismatch.name} ${type.scalar === 'Int' ? 'a whole number' : 'a string'}.`,
    )
}
