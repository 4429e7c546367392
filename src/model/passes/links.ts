// `link`: a relation that no foreign key backs.
import type { Annotation } from '../annotations/catalog.ts'
import { AnnotationError } from '../annotations/error.ts'
import { addNavigation, addUnion } from '../build.ts'
import { zipShortest } from '../collections.ts'
import type { ModelDraft } from '../draft.ts'
import { commonBase, topmost } from '../lineage.ts'
import { scalarNamed, subtypesNamed, typeNamed } from '../resolve.ts'
import { didYouMean } from '../suggestions.ts'
import type { Column, Entity, Reference, Route, ValueType } from '../types.ts'
import { describeType } from '../value-types.ts'
import { markAsTagColumn, storedTag, tagByName } from './discriminators.ts'

type Link = Annotation<'link'>['args']

export function addLinks(draft: ModelDraft): void {
  draft.onModels('link', (model, { args, location }) => {
    const named = [args.to].flat().map((name) => typeNamed(draft, name))
    const targets = topmost(named.flatMap((type) => type.members))
    const dependents = args.only ? subtypesNamed(draft, model, args.only) : [model]
    const references = dependents.flatMap((dependent) => referencesOf(draft, dependent, targets, args))
    const owner = commonBase(dependents) ?? model
    const [single] = typeof args.to === 'string' ? named : []
    const target = single ?? addUnion(draft, owner, args.first, named, location)

    draft.references.push(...references)
    for (const dependent of dependents) {
      const routes = references
        .filter((reference) => reference.dependent === dependent)
        .map((reference) => routeAlong(reference, true))
      addNavigation(draft, args.first, dependent, location, { origin: 'link', list: false, target, routes })
    }
    if (!args.inverse) return
    for (const end of targets) {
      const routes = references
        .filter((reference) => reference.target === end)
        .map((reference) => routeAlong(reference, false))
      addNavigation(draft, args.inverse, end, location, { origin: 'link', list: true, target: owner, routes })
    }
  })
}

function routeAlong(reference: Reference, forward: boolean): Route {
  return { hops: [{ reference, forward, target: forward ? reference.target : reference.dependent }] }
}

function referencesOf(draft: ModelDraft, dependent: Entity, targets: readonly Entity[], link: Link): Reference[] {
  const columns = link.fields.map((name) => scalarNamed(draft, dependent, name).column)
  const tags = tagsOf(draft, dependent, targets, link)
  const { onDelete = 'Restrict' } = link
  const requiredColumn = columns.find((column) => !column.nullable)
  if (onDelete === 'SetNull' && requiredColumn)
    throw new AnnotationError(
      `SetNull cannot clear ${requiredColumn.name}, which is required.`,
      'Make it optional, or use Cascade.',
    )
  return targets.map((target) => {
    const references = referencedKey(draft, target, link.references)
    checkColumnTypes(columns, references, target)
    return {
      dependent,
      columns,
      target,
      references,
      tag: tags.get(target),
      enforced: false,
      onDelete,
      onUpdate: 'NoAction',
    }
  })
}

function referencedKey(draft: ModelDraft, target: Entity, names?: readonly string[]): readonly Column[] {
  if (!names) {
    if (target.table.key.length > 0) return target.table.key
    throw new AnnotationError(`${target.name} has no key to point at.`, 'Give it an @id or a @unique field.')
  }
  const columns = names.map((name) => scalarNamed(draft, target, name).column)
  const isKey = target.tables
    .flatMap((table) => table.uniques)
    .some((key) => key.columns.length === columns.length && key.columns.every((part) => columns.includes(part)))
  if (isKey) return columns
  throw new AnnotationError(
    `[${names.join(', ')}] is not a unique key of ${target.name}.`,
    `Add @@unique([${names.join(', ')}]) to ${target.table.name}.`,
  )
}

function checkColumnTypes(columns: readonly Column[], key: readonly Column[], target: Entity): void {
  if (columns.length !== key.length)
    throw new AnnotationError(
      `"fields" has ${columns.length} and the key of ${target.name} has ${key.length}.`,
      `Name a field for each of ${key.map((column) => column.name).join(', ')}.`,
    )
  const kind = (type: ValueType): string => describeType(type).replace(/^BigInt$/, 'Int')
  for (const [column, part] of zipShortest(columns, key)) {
    // One text column can point at keys of several types.
    const isIntegerAsText = kind(column.type) === 'String' && kind(part.type) === 'Int'
    if (kind(column.type) !== kind(part.type) && !isIntegerAsText)
      throw new AnnotationError(
        `${column.name} is ${describeType(column.type)}, but ${target.name}.${part.name} is ${describeType(part.type)}.`,
        'Give both one type, or name another key with "references".',
      )
  }
}

function tagsOf(
  draft: ModelDraft,
  dependent: Entity,
  targets: readonly Entity[],
  link: Link,
): Map<Entity, Reference['tag']> {
  const tags = new Map<Entity, Reference['tag']>()
  if (!link.type) {
    if (link.values) throw new AnnotationError('"values" needs "type".', 'Name the field that holds them with "type".')
    if (new Set(targets.map((target) => target.root)).size > 1)
      throw new AnnotationError(
        'it leads to several tables, whose keys may collide.',
        'Name the field that tells which with "type".',
      )
    return tags
  }
  const { column, type } = scalarNamed(draft, dependent, link.type)
  markAsTagColumn(column)
  const given = new Map<unknown, string | number>()
  for (const [name, value] of Object.entries(link.values ?? {})) {
    const target = targets.find((candidate) => candidate === draft.named.get(name))
    const names = targets.map((candidate) => candidate.name)
    if (!target) throw new AnnotationError(`${name} is not one of its targets.`, didYouMean(name, names))
    given.set(target, storedTag(column.name, type, value))
  }
  const used = new Set<string | number>()
  for (const target of targets) {
    const value = given.get(target) ?? tagByName(type, target)
    if (value === undefined)
      throw new AnnotationError(
        `${column.name} has no value for ${target.name}.`,
        `Give one: values: { ${target.name}: … }.`,
      )
    if (used.has(value))
      throw new AnnotationError(`${JSON.stringify(value)} names two targets.`, 'Give each its own value.')
    used.add(value)
    tags.set(target, { column, value })
  }
  return tags
}
