// The model while the passes build it, with what one pass leaves for a later one.
import type { Declaration } from './annotations/attach.ts'
import type { Annotation, AnnotationName, AnnotationSite } from './annotations/catalog.ts'
import { DocComment } from './annotations/doc-comment.ts'
import { AnnotationError } from './annotations/error.ts'
import type { ValidatedSchema } from './source/schema.ts'
import type { ApiType, Composite, Diagnostic, Entity, EnumType, Field, Location, Reference, Table } from './types.ts'

/** Changes a part of the model, which is read-only to all but the passes. */
export function patch<T extends object>(target: T, changes: Partial<NoInfer<T>>): void {
  Object.assign(target, changes)
}

export class ModelDraft {
  readonly warnings: Diagnostic[] = []
  /** By Prisma name. */
  readonly tables = new Map<string, Table>()
  /** By Prisma name; an `@api.enum` is under `@` and its name. */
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
  /** Types that Heirloom names. Their names are made unique last, so that the user's names win. */
  readonly generated: ApiType[] = []
  /** The annotation that made a type a subtype. */
  readonly subtypeAnnotations = new Map<Entity, Annotation<'variant'> | Annotation<'base'>>()
  readonly abstract = new Set<Entity>()
  /** `Model.field` of both sides of each relation that joins a subtype's table to its base's. */
  readonly baseRelations = new Set<string>()
  /** The fields that each type declares itself. */
  readonly declared = new Map<ApiType, Field[]>()
  readonly prismaNames = new Map<Field, string>()
  readonly docs = new Map<Entity | Field, DocComment>()
  /** The fields that have an annotation; in a large schema they are few. */
  readonly annotated: Field[] = []
  /** See `Model.hasAccessRules`. */
  hasAccessRules = false
  changeLog?: Entity

  constructor(
    readonly schema: ValidatedSchema,
    readonly declarations: ReadonlyMap<string, Declaration>,
    readonly errors: Diagnostic[],
  ) {}

  declarationOf(name: string): Declaration {
    const declaration = this.declarations.get(name)
    if (!declaration) throw new Error(`Prisma reports ${name}, which the schema's outline lacks.`)
    return declaration
  }

  /** The entity of a model that Prisma reports. */
  entityOf(model: string): Entity {
    const entity = this.models.get(model)
    if (!entity) throw new Error(`Prisma reports ${model}, which has no entity.`)
    return entity
  }

  /** The doc comment and the location of a field or enum value. */
  memberOf(block: string, name: string): { doc: DocComment; location: Location } {
    const declaration = this.declarationOf(block)
    const member = declaration.members.get(name)
    return { doc: member?.doc ?? DocComment.NONE, location: (member?.statement ?? declaration.block).location }
  }

  docOf(subject: Entity | Field): DocComment {
    return this.docs.get(subject) ?? DocComment.NONE
  }

  ownFields(type: ApiType): readonly Field[] {
    return this.declared.get(type) ?? []
  }

  get fields(): Field[] {
    return [...this.declared.values()].flat()
  }

  /** Runs `apply`, and reports an `AnnotationError` that it throws at the annotation's line. */
  attempt<T>({ name, location }: AnnotationSite, apply: () => T): T | undefined {
    try {
      return apply()
    } catch (error) {
      if (!(error instanceof AnnotationError)) throw error
      this.errors.push({ location, message: `@api.${name}: ${error.message}`, hint: error.hint })
      return undefined
    }
  }

  /** Reports an error at the annotation's line, without throwing. */
  reject(site: AnnotationSite, message: string, hint: string): void {
    this.attempt(site, () => {
      throw new AnnotationError(message, hint)
    })
  }

  /** Runs `apply`, as in `attempt`, for each annotation of this name on a model. The next two do so for fields. */
  onModels<N extends AnnotationName>(name: N, apply: (model: Entity, annotation: Annotation<N>) => void): void {
    for (const model of this.models.values())
      for (const annotation of this.docOf(model).all(name)) this.attempt(annotation, () => apply(model, annotation))
  }

  onScalars<N extends AnnotationName>(name: N, apply: FieldPass<'scalar', N>): void {
    this.onFields('scalar', name, apply)
  }

  onRelations<N extends AnnotationName>(name: N, apply: FieldPass<'navigation', N>): void {
    this.onFields('navigation', name, apply)
  }

  private onFields<K extends Field['kind'], N extends AnnotationName>(kind: K, name: N, apply: FieldPass<K, N>): void {
    for (const field of this.annotated) {
      if (!isEntityField(field, kind)) continue
      for (const annotation of this.docOf(field).all(name)) this.attempt(annotation, () => apply(field, annotation))
    }
  }
}

/** A field of this kind that an entity declares. Until interfaces get their fields, every field is one. */
export type EntityField<K extends Field['kind']> = Extract<Field, { kind: K }> & { readonly owner: Entity }

export const isEntityField = <K extends Field['kind']>(field: Field, kind: K): field is EntityField<K> =>
  field.kind === kind && field.owner.kind === 'entity'

type FieldPass<K extends Field['kind'], N extends AnnotationName> = (
  field: EntityField<K>,
  annotation: Annotation<N>,
) => void
