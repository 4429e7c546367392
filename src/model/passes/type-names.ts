import { appendTo } from '../collections.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { byName, firstFreeName, pascalCase, toGraphqlName, upperFirst } from '../name-forms.ts'
import { RESERVED_TYPES, reserveTypeName } from '../names.ts'

/** Names the types of Prisma's models and enums. */
export function nameTypes(draft: ModelDraft): void {
  const { models, enums } = draft.schema.datamodel
  const all = [...models, ...enums].map(({ name }) => ({ name, ...draft.declarationOf(name) }))
  const byPascalCase = new Map<string, string[]>()
  for (const { name, doc } of all) if (!doc.has('name')) appendTo(byPascalCase, pascalCase(name), name)
  const wanted = (name: string): string => (byPascalCase.get(pascalCase(name))?.length === 1 ? pascalCase(name) : name)

  // Names that are valid as they are come first, so that an adjusted one never displaces them.
  for (const { name, doc } of all) {
    const own = wanted(name)
    if (!doc.has('name') && toGraphqlName(own) === own && !RESERVED_TYPES.has(own))
      draft.apiNames.set(name, reserveTypeName(draft, own))
  }
  for (const { name, doc } of all) {
    const chosen = doc.one('name')
    if (chosen) draft.attempt(chosen, () => draft.apiNames.set(name, reserveTypeName(draft, chosen.args.first)))
  }
  for (const { name, doc, block } of all) {
    const own = wanted(name)
    if (!draft.apiNames.has(name)) {
      const valid = own === pascalCase(name) ? upperFirst(toGraphqlName(own)) : toGraphqlName(own)
      const suffix = block.keyword === 'enum' ? 'Enum' : 'Model'
      draft.apiNames.set(name, reserveFreeName(draft, RESERVED_TYPES.has(valid) ? valid + suffix : valid))
    }
    const served = draft.apiNames.get(name)
    if (served === pascalCase(name) || doc.has('name') || doc.has('hidden')) continue
    draft.warnings.push({
      location: block.location,
      message: `${name} is served as the type ${served}, because ${reasonFor(name, own)}.`,
      hint: 'Choose its name with /// @api.name(…).',
    })
  }
}

function reasonFor(name: string, wanted: string): string {
  if (RESERVED_TYPES.has(wanted)) return `the API itself needs the name ${wanted}`
  return toGraphqlName(wanted) === wanted ? `another name also gives ${pascalCase(name)}` : 'GraphQL cannot spell it'
}

export function nameGeneratedTypes(draft: ModelDraft): void {
  for (const type of draft.generated) {
    const name = reserveFreeName(draft, type.name)
    if (name !== type.name && !type.hidden)
      draft.warnings.push({
        location: type.location,
        message: `The generated type ${type.name} is served as ${name}, because its name is taken.`,
        hint: 'Rename one of the types involved with /// @api.name(…).',
      })
    patch(type, { name })
  }
  for (const type of [...draft.entities, ...draft.composites]) patch(type, { leaves: type.leaves.toSorted(byName) })
}

function reserveFreeName(draft: ModelDraft, wanted: string): string {
  const name = firstFreeName(
    wanted,
    (candidate) => draft.takenTypeNames.has(candidate) || RESERVED_TYPES.has(candidate),
  )
  draft.takenTypeNames.add(name)
  return name
}
