import type { Annotation } from '../annotations/catalog.ts'
import { addField } from '../build.ts'
import { type ModelDraft, set } from '../draft.ts'
import { AnnotationError } from '../misfit.ts'
import { chosenName, claimTypeName, nameMembers, RESERVED_FIELDS, RESERVED_VALUES } from '../names.ts'
import { describeType, label, subtypesNamed } from '../resolve.ts'
import type { EnumType, ScalarField } from '../types.ts'

export function readEnums(draft: ModelDraft): void {
  for (const { name, dbName, values } of draft.schema.datamodel.enums) {
    const { block, notes } = draft.declarationOf(name)
    const members = values.map((value) => ({ ...value, ...draft.memberOf(name, value.name) }))
    const names = nameMembers(draft, name, members, RESERVED_VALUES)
    const schema = block.statements.find((statement) => statement.name === '@@schema')?.tokens.at(-2)?.text
    draft.enums.set(name, {
      name: draft.apiNames.get(name) ?? name,
      description: notes.description,
      values: members.map((value) => ({
        name: names.get(value.name) ?? value.name,
        stored: value.dbName ?? value.name,
        prisma: value.name,
        description: value.notes.description,
        deprecated: value.notes.deprecated,
      })),
      database: { name: dbName ?? name, schema: schema && JSON.parse(schema) },
    })
  }
}

/** `@api.enum` */
export function readFieldEnums(draft: ModelDraft): void {
  const declared = new Map<string, EnumType>()
  draft.onScalars('enum', (_, annotation) => declareEnum(draft, declared, annotation))

  draft.onScalars('enum', (field, { args, location }) => {
    const shown = declared.get(args.first)
    if (!shown && args.values) return
    if (!shown)
      throw new AnnotationError(
        `${args.first} has no values.`,
        'Give them, here or on another field: values: { OPEN: 1 }.',
      )
    checkFit(field, shown)
    const type = { ...field.column.type, enum: shown }
    if (args.as) {
      const name = chosenName(args.as, RESERVED_FIELDS)
      for (const owner of args.only ? subtypesNamed(draft, field.owner, args.only) : [field.owner])
        addField(draft, { ...field, name, owner, type, location, hidden: owner.hidden })
      return
    }
    if (args.only)
      throw new AnnotationError(
        `a subtype cannot change the type of ${label(field)}.`,
        'Name its own reading with "as".',
      )
    if (field.type.enum)
      throw new AnnotationError(`${label(field)} is already an enum.`, 'Name this reading with "as".')
    set(field, { type })
  })
}

function declareEnum(draft: ModelDraft, declared: Map<string, EnumType>, { args }: Annotation<'enum'>): void {
  if (!args.values) return
  const values = Object.entries(args.values).map(([name, stored]) => ({
    name: chosenName(name, RESERVED_VALUES),
    stored,
    prisma: stored,
  }))
  if (new Set(Object.values(args.values)).size < values.length)
    throw new AnnotationError(`two values of ${args.first} are stored alike.`, 'Give each its own stored value.')
  const known = declared.get(args.first)
  if (!known) {
    const shown = { name: claimTypeName(draft, args.first), values }
    declared.set(args.first, shown)
    draft.enums.set(`@${args.first}`, shown)
  } else if (known.values.length !== values.length || known.values.some((v) => args.values?.[v.name] !== v.stored)) {
    throw new AnnotationError(
      `${args.first} has other values elsewhere.`,
      'Leave "values" out to share them, or rename one enum.',
    )
  }
}

function checkFit(field: ScalarField, shown: EnumType): void {
  const { type } = field.column
  if (type.scalar !== 'Int' && type.scalar !== 'String')
    throw new AnnotationError(`${label(field)} is ${describeType(type)}.`, 'Put it on an Int or String field.')
  const odd = shown.values.find(({ stored }) => typeof stored !== (type.scalar === 'Int' ? 'number' : 'string'))
  if (odd)
    throw new AnnotationError(
      `${label(field)} is ${type.scalar} and cannot hold ${JSON.stringify(odd.stored)}.`,
      `Give ${odd.name} ${type.scalar === 'Int' ? 'a whole number' : 'a string'}.`,
    )
}
