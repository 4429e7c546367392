// The model while the passes build it.
import type { Declaration } from './annotations/attach.ts'
import type { Annotation, AnnotationName, Site } from './annotations/catalog.ts'
import { Notes } from './annotations/notes.ts'
import { AnnotationError } from './misfit.ts'
import type { Schema } from './source/schema.ts'
import type { ApiType, Composite, Diagnostic, Entity, EnumType, Field, Location, Reference, Table } from './types.ts'

/** Changes a part of the model, which is read-only to all but the passes. */
export function set<T extends object>(target: T, changes: Partial<NoInfer<T>>): void {
  Object.assign(target, changes)
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key)
  if (list) list.push(value)
  else lists.set(key, [value])
}

export class ModelDraft {
  readonly warnings: Diagnostic[] = []
  /** By Prisma name. */
  readonly tables = new Map<string, Table>()
  /** By Prisma name; an `@api.enum` by its own, after `@`. */
  readonly enums = new Map<string, EnumType>()
  /** The entity of each Prisma model, by the model's name. */
  readonly models = new Map<string, Entity>()
  readonly entities: Entity[] = []
  readonly composites: Composite[] = []
  readonly references: Reference[] = []
  /** The types that annotations may name, by Prisma name and by API name. */
  readonly named = new Map<string, ApiType>()
  /** The API name of each Prisma model and enum. */
  readonly apiNames = new Map<string, string>()
  readonly takenTypeNames = new Set<string>()
  /** Types with a name of Heirloom's making, which yields once the user's names are all known. */
  readonly generated: ApiType[] = []
  /** The annotation that made a type a subtype. */
  readonly derivations = new Map<Entity, Annotation<'variant'> | Annotation<'base'>>()
  readonly abstract = new Set<Entity>()
  /** `Model.field` of both sides of each relation that ties a subtype's table to its base's. */
  readonly ties = new Set<string>()
  /** The fields that each type declares itself. */
  readonly declared = new Map<ApiType, Field[]>()
  readonly prismaNames = new Map<Field, string>()
  readonly notes = new Map<Entity | Field, Notes>()
  /** The fields that have an annotation; in a large schema they are few. */
  readonly annotated: Field[] = []
  guarded = false
  changeLog?: Entity

  constructor(
    readonly schema: Schema,
    readonly declarations: ReadonlyMap<string, Declaration>,
    readonly errors: Diagnostic[],
  ) {}

  declarationOf(name: string): Declaration {
    const declaration = this.declarations.get(name)
    if (!declaration) throw new Error(`Prisma reports ${name}, which the schema's outline lacks.`)
    return declaration
  }

  /** The notes and the place of a field or enum value. */
  memberOf(block: string, name: string): { notes: Notes; location: Location } {
    const declaration = this.declarationOf(block)
    const member = declaration.members.get(name)
    return { notes: member?.notes ?? Notes.NONE, location: (member?.statement ?? declaration.block).location }
  }

  notesOf(subject: Entity | Field): Notes {
    return this.notes.get(subject) ?? Notes.NONE
  }

  ownFields(type: ApiType): readonly Field[] {
    return this.declared.get(type) ?? []
  }

  get fields(): Field[] {
    return [...this.declared.values()].flat()
  }

  /** Runs `apply`, and reports a `Misfit` that it throws at the annotation's line. */
  attempt<T>({ name, location }: Site, apply: () => T): T | undefined {
    try {
      return apply()
    } catch (error) {
      if (!(error instanceof AnnotationError)) throw error
      this.errors.push({ location, message: `@api.${name}: ${error.message}`, hint: error.hint })
      return undefined
    }
  }

  reject(site: Site, message: string, hint: string): void {
    this.attempt(site, () => {
      throw new AnnotationError(message, hint)
    })
  }

  onModels<N extends AnnotationName>(name: N, apply: (model: Entity, annotation: Annotation<N>) => void): void {
    for (const model of this.models.values())
      for (const annotation of this.notesOf(model).all(name)) this.attempt(annotation, () => apply(model, annotation))
  }

  onScalars<N extends AnnotationName>(name: N, apply: FieldPass<'scalar', N>): void {
    this.onFields('scalar', name, apply)
  }

  onRelations<N extends AnnotationName>(name: N, apply: FieldPass<'navigation', N>): void {
    this.onFields('navigation', name, apply)
  }

  private onFields<K extends Field['kind'], N extends AnnotationName>(kind: K, name: N, apply: FieldPass<K, N>): void {
    for (const field of this.annotated) {
      if (field.kind !== kind) continue
      for (const annotation of this.notesOf(field).all(name))
        this.attempt(annotation, () => apply(field as Owned<K>, annotation))
    }
  }
}

/** Until interfaces get their fields, every field's owner is an entity. */
export type Owned<K extends Field['kind']> = Extract<Field, { kind: K }> & { readonly owner: Entity }

type FieldPass<K extends Field['kind'], N extends AnnotationName> = (field: Owned<K>, annotation: Annotation<N>) => void
