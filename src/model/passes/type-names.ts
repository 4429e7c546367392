import { append, type ModelDraft, set } from '../draft.ts'
import { claimTypeName, RESERVED_TYPES } from '../names.ts'
import { byName, pascalCase, spell, upperFirst, yielding } from '../spelling.ts'

/** Names the types of Prisma's models and enums. */
export function nameTypes(draft: ModelDraft): void {
  const { models, enums } = draft.schema.datamodel
  const all = [...models, ...enums].map(({ name }) => ({ name, ...draft.declarationOf(name) }))
  const rivals = new Map<string, string[]>()
  for (const { name, notes } of all) if (!notes.has('name')) append(rivals, pascalCase(name), name)
  const wanted = (name: string): string => (rivals.get(pascalCase(name))?.length === 1 ? pascalCase(name) : name)

  // Names that need no repair come first, so that a repaired one never displaces them.
  for (const { name, notes } of all) {
    const own = wanted(name)
    if (!notes.has('name') && spell(own) === own && !RESERVED_TYPES.has(own))
      draft.apiNames.set(name, claimTypeName(draft, own))
  }
  for (const { name, notes } of all) {
    const chosen = notes.one('name')
    if (chosen) draft.attempt(chosen, () => draft.apiNames.set(name, claimTypeName(draft, chosen.args.first)))
  }
  for (const { name, notes, block } of all) {
    const own = wanted(name)
    if (!draft.apiNames.has(name)) {
      const spelt = own === pascalCase(name) ? upperFirst(spell(own)) : spell(own)
      const suffix = block.keyword === 'enum' ? 'Enum' : 'Model'
      draft.apiNames.set(name, claimFreeName(draft, RESERVED_TYPES.has(spelt) ? spelt + suffix : spelt))
    }
    const served = draft.apiNames.get(name)
    if (served === pascalCase(name) || notes.has('name') || notes.has('hidden')) continue
    draft.warnings.push({
      location: block.location,
      message: `${name} is served as the type ${served}, because ${reasonFor(name, own)}.`,
      hint: 'Choose its name with /// @api.name(…).',
    })
  }
}

function reasonFor(name: string, wanted: string): string {
  if (RESERVED_TYPES.has(wanted)) return `the API itself needs the name ${wanted}`
  return spell(wanted) === wanted ? `another name also gives ${pascalCase(name)}` : 'GraphQL cannot spell it'
}

export function nameGeneratedTypes(draft: ModelDraft): void {
  for (const type of draft.generated) {
    const name = claimFreeName(draft, type.name)
    if (name !== type.name && !type.hidden)
      draft.warnings.push({
        location: type.location,
        message: `The generated type ${type.name} is served as ${name}, because its name is taken.`,
        hint: 'Rename one of the types involved with /// @api.name(…).',
      })
    set(type, { name })
  }
  for (const type of [...draft.entities, ...draft.composites]) set(type, { leaves: type.leaves.toSorted(byName) })
}

function claimFreeName(draft: ModelDraft, wanted: string): string {
  const name = yielding(wanted, (candidate) => draft.takenTypeNames.has(candidate) || RESERVED_TYPES.has(candidate))
  draft.takenTypeNames.add(name)
  return name
}
