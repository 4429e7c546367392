import { readDeclarations } from './annotations/attach.ts'
import { ModelDraft } from './draft.ts'
import { ModelError } from './errors.ts'
import { deepFreeze } from './freeze.ts'
import { readAccessRules } from './passes/access.ts'
import { assembleFields } from './passes/assemble.ts'
import { addDerivedLists, addOneOfs } from './passes/derived.ts'
import { assignTags } from './passes/discriminators.ts'
import { embedFields, unifyEmbeds } from './passes/embeds.ts'
import { readEnums, readFieldEnums } from './passes/enums.ts'
import { readFallbacks } from './passes/fallbacks.ts'
import { addSchemaFields } from './passes/fields.ts'
import { buildHierarchies } from './passes/hierarchy.ts'
import { readHistory } from './passes/history.ts'
import { declareInterfaces, shareInterfaceFields } from './passes/interfaces.ts'
import { findKeys } from './passes/keys.ts'
import { addLinks } from './passes/links.ts'
import { addTimeAndTreeFields, readListOptions, readValueLists } from './passes/lists.ts'
import { readModels } from './passes/models.ts'
import { decideNullability, hideDeadEnds } from './passes/presence.ts'
import { readRollups } from './passes/rollups.ts'
import { nameRootFields } from './passes/root-names.ts'
import { checkSources } from './passes/sources.ts'
import { readTables } from './passes/tables.ts'
import { tieTables } from './passes/ties.ts'
import { nameGeneratedTypes, nameTypes } from './passes/type-names.ts'
import { readValidations } from './passes/validation.ts'
import { readWriteRules } from './passes/write-rules.ts'
import type { SchemaFile } from './source/prisma.ts'
import { scan } from './source/scan.ts'
import { readSchema } from './source/schema.ts'
import { plainLines } from './text.ts'
import type { Diagnostic, Model } from './types.ts'

export interface CompileOptions {
  /** Replaces the datasource's provider. */
  readonly provider?: string
  /** Asked only of a model that has errors, for those that later stages would find in it. */
  readonly furtherErrors?: (model: Model) => Diagnostic[]
}

/** Each pass reads what those before it built, reports what does not fit, and leaves a model that the next can use. */
const PASSES: readonly ((draft: ModelDraft) => void)[] = [
  // Storage
  nameTypes,
  readEnums,
  readTables,
  // Types
  readModels,
  buildHierarchies,
  tieTables,
  assignTags,
  declareInterfaces,
  // Fields, declared and derived
  addSchemaFields,
  readFieldEnums,
  readListOptions,
  addLinks,
  addOneOfs,
  addDerivedLists,
  addTimeAndTreeFields,
  readValueLists,
  readFallbacks,
  // Rules
  readValidations,
  readRollups,
  readWriteRules,
  readAccessRules,
  // What the API shows
  hideDeadEnds,
  decideNullability,
  embedFields,
  unifyEmbeds,
  assembleFields,
  checkSources,
  findKeys,
  readHistory,
  shareInterfaceFields,
  nameGeneratedTypes,
  nameRootFields,
]

/** Throws a `ModelError` that holds every error. */
export function compileModel(files: readonly SchemaFile[], { provider, furtherErrors }: CompileOptions = {}): Model {
  const errors: Diagnostic[] = []
  const outlines = files.map(([path, text]) => scan(path, plainLines(text)))
  const declarations = readDeclarations(outlines, errors)
  const schema = readSchema(outlines, provider)
  if (Array.isArray(schema)) throw new ModelError(inReadingOrder([...schema, ...errors]))

  const draft = new ModelDraft(schema, declarations, errors)
  for (const pass of PASSES) pass(draft)

  const { datamodel, ...source } = schema
  const model = deepFreeze({
    ...source,
    tables: [...draft.tables.values()],
    types: new Map([...draft.entities, ...draft.composites].map((type) => [type.name, type])),
    entities: draft.entities,
    enums: [...draft.enums.values()],
    references: draft.references,
    guarded: draft.guarded,
    changeLog: draft.changeLog,
    warnings: inReadingOrder(draft.warnings),
  })
  const whole = Object.freeze({ ...model, datamodel })
  if (errors.length === 0) return whole
  try {
    errors.push(...(furtherErrors?.(whole) ?? []))
  } catch {
    // The model is too broken for that stage, and the errors at hand say why.
  }
  throw new ModelError(inReadingOrder(errors))
}

/** A field that several variants have is judged once for each, so a finding may come more than once. */
function inReadingOrder(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((found) => [JSON.stringify([found.location, found.message]), found]))
  return [...distinct.values()].sort(
    ({ location: a }, { location: b }) =>
      (a?.file ?? '').localeCompare(b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0),
  )
}
