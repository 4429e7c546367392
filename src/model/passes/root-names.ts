import { type ModelDraft, patch } from '../draft.ts'
import { camelCase, firstFreeName, pluralOf } from '../name-forms.ts'
import { checkChosenName } from '../names.ts'
import type { ApiType } from '../types.ts'

const NO_RESERVED_NAMES: ReadonlySet<string> = new Set()

/** Gives each type the names of its lookup and its list. The user's own visible types choose first. */
export function nameRootFields(draft: ModelDraft): void {
  const generated = new Set(draft.generated)
  const types = [...draft.entities, ...draft.composites]
  const taken = new Set<string>()
  const listed = (type: ApiType): boolean => !type.hidden && type.kind !== 'union'
  const groups = [
    types.filter((type) => listed(type) && !generated.has(type)),
    types.filter((type) => listed(type) && generated.has(type)),
    types.filter((type) => !listed(type)),
  ]
  const reserve = (type: ApiType, role: 'lookup' | 'list', wanted: string, alternative = wanted): string => {
    const name = taken.has(wanted) ? firstFreeName(alternative, (candidate) => taken.has(candidate)) : wanted
    taken.add(name)
    if (name !== wanted && listed(type))
      draft.warnings.push({
        location: type.location,
        message: `The ${role} of ${type.name} is served as ${name}, because another type has ${wanted}.`,
        hint: `Choose a name with /// @api.${role === 'list' ? 'plural' : 'name'}(…).`,
      })
    return name
  }

  for (const group of groups) {
    // Of `user` and `User`, the one in PascalCase gets the plain name.
    const ordered = group.toSorted((a, b) => Number(/^[a-z]/.test(a.name)) - Number(/^[a-z]/.test(b.name)))
    for (const type of ordered) patch(type, { singular: reserve(type, 'lookup', camelCase(type.name)) })
    for (const type of ordered) {
      const chosen = type.kind === 'entity' ? draft.docOf(type).one('plural') : undefined
      const plural = chosen && draft.attempt(chosen, () => checkChosenName(chosen.args.first, NO_RESERVED_NAMES, taken))
      if (plural) patch(type, { plural: reserve(type, 'list', plural) })
    }
    for (const type of ordered) {
      const list = `${type.singular}List`
      const plural = pluralOf(type.singular)
      if (!type.plural) patch(type, { plural: reserve(type, 'list', plural === type.singular ? list : plural, list) })
    }
  }
}
