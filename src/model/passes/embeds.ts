// `embed`: fields that share a prefix, shown as one object.

import { AnnotationError } from '../annotations/error.ts'
import { fieldBasics } from '../build.ts'
import { groupBy } from '../collections.ts'
import { type ModelDraft, patch } from '../draft.ts'
import { withDescendants } from '../lineage.ts'
import { camelCase, pascalCase } from '../name-forms.ts'
import { checkChosenName, RESERVED_FIELDS, reserveTypeName } from '../names.ts'
import { fieldLabel } from '../resolve.ts'
import type { EmbeddedField, Entity, Field, Location, ScalarField } from '../types.ts'
import { describeType } from '../value-types.ts'

export function embedFields(draft: ModelDraft): void {
  const typeNames = new Set<string>()
  draft.onModels('embed', (model, { args, location }) => {
    const prefix = checkChosenName(args.first, RESERVED_FIELDS)
    const typeName = args.type ?? pascalCase(prefix)
    if (!args.type && !typeNames.has(typeName) && draft.takenTypeNames.has(typeName))
      throw new AnnotationError(`the name ${typeName} is taken.`, 'Name the object\'s type with "type".')
    if (!typeNames.has(typeName)) typeNames.add(reserveTypeName(draft, typeName))

    // `shipToCity` belongs to `shipTo` and not to `ship`, whichever is declared first.
    const longer = draft
      .docOf(model)
      .all('embed')
      .map((other) => other.args.first)
      .filter((other) => other.length > prefix.length)
    const partName = (field: Field): string | undefined =>
      longer.some((other) => innerName(field, other)) ? undefined : innerName(field, prefix)
    const owners = withDescendants(model).filter(
      (owner) => owner.table === model.table && draft.ownFields(owner).some(partName),
    )
    if (owners.length === 0)
      throw new AnnotationError(
        `no stored field of ${model.table.name} starts with "${prefix}".`,
        `Name its parts like ${prefix}City or ${prefix}_city.`,
      )
    for (const owner of owners) embed(draft, owner, { prefix, typeName, location, partName })
  })
}

function innerName(field: Field, prefix: string): string | undefined {
  if (field.kind !== 'scalar' || !field.name.startsWith(prefix)) return undefined
  const [, snake, camel] = /^(?:_([A-Za-z]\w*)|([A-Z]\w*))$/.exec(field.name.slice(prefix.length)) ?? []
  return snake ?? (camel && camelCase(camel))
}

interface Embedding {
  readonly prefix: string
  readonly typeName: string
  readonly location: Location
  partName(field: Field): string | undefined
}

function embed(draft: ModelDraft, owner: Entity, { prefix, typeName, location, partName }: Embedding): void {
  const parts = new Map<string, ScalarField>()
  for (const field of draft.ownFields(owner)) {
    const name = partName(field)
    if (!name || field.kind !== 'scalar') continue
    if (owner.table.key.includes(field.column) || field === owner.version || field === owner.softDelete)
      throw new AnnotationError(
        `${fieldLabel(field)} must stay a field of the row itself.`,
        'Rename it with @api.name(…).',
      )
    parts.set(checkChosenName(name, RESERVED_FIELDS, new Set(parts.keys())), field)
  }
  const all = [...parts.values()]
  const visible = all.filter((part) => !part.hidden)
  const embedded: EmbeddedField = {
    ...fieldBasics(prefix, owner, location),
    kind: 'embedded',
    typeName,
    fields: parts,
    hidden: visible.length === 0,
    nullable: visible.every((part) => part.nullable),
    readonly: visible.every((part) => part.readonly),
    immutable: visible.every((part) => part.immutable),
  }
  const remaining = draft.ownFields(owner).flatMap((field): Field[] => {
    if (field === all[0]) return [embedded]
    return field.kind === 'scalar' && all.includes(field) ? [] : [field]
  })
  draft.declared.set(owner, remaining)
  for (const [name, part] of parts) patch(part, { name })
}

/** Embeds that share a type must agree; a part is nullable in all of them where it is in one. */
export function unifyEmbeds(draft: ModelDraft): void {
  const visible = draft.fields.filter((field) => field.kind === 'embedded').filter((field) => !field.hidden)
  const byType = groupBy(visible, (field) => field.typeName)

  for (const [typeName, embeds] of byType) {
    const [first] = embeds
    for (const other of embeds)
      if (describeFields(other) !== describeFields(first))
        draft.reject(
          { name: 'embed', location: other.location },
          `${fieldLabel(other)} has { ${describeFields(other)} }, but ${typeName} has { ${describeFields(first)} } in ${fieldLabel(first)}.`,
          'Give both the same fields, or another "type" to one of them.',
        )
    for (const name of first.fields.keys()) {
      const parts = embeds.flatMap((embedded) => embedded.fields.get(name) ?? [])
      if (parts.some((part) => part.nullable)) for (const part of parts) patch(part, { nullable: true })
    }
  }
}

function describeFields({ fields }: EmbeddedField): string {
  const visible = [...fields.values()].filter((part) => !part.hidden)
  return visible
    .map((part) => `${part.name}: ${describeType(part.type)}`)
    .sort()
    .join(', ')
}
