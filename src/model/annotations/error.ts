/** Rejects one annotation. The compiler reports it at that annotation's line, and continues with the next. */
export class AnnotationError extends Error {
  constructor(
    message: string,
    readonly hint: string,
  ) {
    super(message)
  }
}
