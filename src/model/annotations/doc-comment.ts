import type { Annotation, AnnotationName, AnnotationSite } from './catalog.ts'

/** The annotations and the description in the `///` comments of one model, field, enum or enum value. */
export class DocComment {
  static readonly NONE = new DocComment([])

  constructor(
    readonly annotations: readonly AnnotationSite[],
    readonly description?: string,
  ) {}

  all<N extends AnnotationName>(name: N): Annotation<N>[] {
    return this.annotations.filter((annotation): annotation is Annotation<N> => annotation.name === name)
  }

  one<N extends AnnotationName>(name: N): Annotation<N> | undefined {
    return this.all(name)[0]
  }

  has(name: AnnotationName): boolean {
    return this.one(name) !== undefined
  }

  get deprecated(): string | undefined {
    const annotation = this.one('deprecated')
    return annotation && (annotation.args.first || 'No longer supported')
  }
}
