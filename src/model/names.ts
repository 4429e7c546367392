// The names that a user's types, fields and enum values get in the API.
import type { DocComment } from './annotations/doc-comment.ts'
import { AnnotationError } from './annotations/error.ts'
import type { ModelDraft } from './draft.ts'
import { firstFreeName, isGraphqlName, toGraphqlName } from './name-forms.ts'
import type { Location } from './types.ts'

export const RESERVED_TYPES: ReadonlySet<string> = new Set(
  'Query Mutation Subscription Node PageInfo String Int Float Boolean ID BigInt Decimal DateTime Bytes Json'.split(' '),
)

/** Names that keys, filters, orders and inputs use beside a type's fields. */
export const RESERVED_FIELDS: ReadonlySet<string> = new Set(
  'nodeId AND OR NOT _ _as _type _exists _all _count _ref _increment'.split(' '),
)

export const RESERVED_VALUES: ReadonlySet<string> = new Set(['true', 'false', 'null'])

/** Checks a name that the user chose in an annotation. It is never adjusted: a bad one is an error. */
export function checkChosenName(name: string, reserved: ReadonlySet<string>, taken?: ReadonlySet<string>): string {
  if (!isGraphqlName(name))
    throw new AnnotationError(
      `GraphQL cannot spell "${name}".`,
      'Use ASCII letters, digits and _, and start with a letter.',
    )
  if (reserved.has(name)) throw new AnnotationError(`the API itself needs the name ${name}.`, 'Choose another name.')
  if (taken?.has(name)) throw new AnnotationError(`the name ${name} is taken.`, 'Choose another name.')
  return name
}

/** Checks a type name, and marks it as taken. */
export function reserveTypeName(draft: ModelDraft, name: string): string {
  draft.takenTypeNames.add(checkChosenName(name, RESERVED_TYPES, draft.takenTypeNames))
  return name
}

export interface Nameable {
  readonly name: string
  readonly doc: DocComment
  readonly location: Location
}

/** The API names of a model's fields or an enum's values, by Prisma name. */
export function nameMembers(
  draft: ModelDraft,
  parent: string,
  members: readonly Nameable[],
  reserved: ReadonlySet<string>,
): Map<string, string> {
  const names = new Map<string, string>()
  const taken = new Set<string>()
  const assign = (member: Nameable, name: string): void => {
    names.set(member.name, name)
    taken.add(name)
  }
  for (const member of members)
    if (!member.doc.has('name') && isGraphqlName(member.name) && !reserved.has(member.name)) assign(member, member.name)
  for (const member of members) {
    const chosen = member.doc.one('name')
    if (chosen) draft.attempt(chosen, () => assign(member, checkChosenName(chosen.args.first, reserved, taken)))
  }
  for (const member of members) {
    if (names.has(member.name)) continue
    const name = firstFreeName(
      toGraphqlName(member.name),
      (candidate) => taken.has(candidate) || reserved.has(candidate),
    )
    assign(member, name)
    if (member.doc.has('hidden')) continue
    const reason = reserved.has(member.name) ? 'the API itself needs that name' : 'GraphQL cannot spell it'
    draft.warnings.push({
      location: member.location,
      message: `${parent}.${member.name} is served as ${name}, because ${reason}.`,
      hint: 'Choose its name with /// @api.name(…).',
    })
  }
  return names
}
