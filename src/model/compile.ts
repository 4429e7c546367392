import { readDeclarations } from './annotations/attach.ts'
import { ModelDraft } from './draft.ts'
import { ModelError } from './errors.ts'
import { deepFreeze } from './freeze.ts'
import { readAccessRules } from './passes/access.ts'
import { assembleFields } from './passes/assemble.ts'
import { findBaseRelations } from './passes/base-relations.ts'
import { addDerivedLists, addOneOfs } from './passes/derived.ts'
import { assignTags } from './passes/discriminators.ts'
import { embedFields, unifyEmbeds } from './passes/embeds.ts'
import { readEnums, readFieldEnums } from './passes/enums.ts'
import { readFallbacks } from './passes/fallbacks.ts'
import { addSchemaFields } from './passes/fields.ts'
import { hideRelationsToHiddenTypes } from './passes/hidden-targets.ts'
import { buildHierarchies } from './passes/hierarchy.ts'
import { readHistory } from './passes/history.ts'
import { declareInterfaces, shareInterfaceFields } from './passes/interfaces.ts'
import { findKeys } from './passes/keys.ts'
import { addLinks } from './passes/links.ts'
import { addTimeAndTreeFields, readListOptions, readValueLists } from './passes/lists.ts'
import { readModels } from './passes/models.ts'
import { decideNullability } from './passes/nullability.ts'
import { readRollups } from './passes/rollups.ts'
import { nameRootFields } from './passes/root-names.ts'
import { checkSourcePaths } from './passes/source-paths.ts'
import { readTables } from './passes/tables.ts'
import { nameGeneratedTypes, nameTypes } from './passes/type-names.ts'
import { readValidations } from './passes/validation.ts'
import { readWriteRules } from './passes/write-rules.ts'
import type { SchemaFile } from './source/prisma.ts'
import { scan } from './source/scan.ts'
import { validateSchema } from './source/schema.ts'
import { plainLines } from './text.ts'
import type { Diagnostic, Model } from './types.ts'

export interface CompileOptions {
  /** Replaces the datasource's provider. */
  readonly provider?: string
  /** Called only for a model that has errors, to add those that later stages would find, so that all show at once. */
  readonly furtherErrors?: (model: Model) => Diagnostic[]
}

/** Each pass reads what those before it built, reports its errors, and still leaves a model that the next can use. */
const PASSES: readonly ((draft: ModelDraft) => void)[] = [
  // Storage
  nameTypes,
  readEnums,
  readTables,
  // Types
  readModels,
  buildHierarchies,
  findBaseRelations,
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
  hideRelationsToHiddenTypes,
  decideNullability,
  embedFields,
  unifyEmbeds,
  assembleFields,
  checkSourcePaths,
  findKeys,
  readHistory,
  shareInterfaceFields,
  nameGeneratedTypes,
  nameRootFields,
]

/** Throws a `ModelError` that holds every error. */
export function compileModel(files: readonly SchemaFile[], { provider, furtherErrors }: CompileOptions = {}): Model {
  const errors: Diagnostic[] = []
  const scanned = files.map(([path, text]) => scan(path, plainLines(text)))
  const declarations = readDeclarations(scanned, errors)
  const schema = validateSchema(scanned, provider)
  if (Array.isArray(schema)) throw new ModelError(sortedDiagnostics([...schema, ...errors]))

  const draft = new ModelDraft(schema, declarations, errors)
  for (const pass of PASSES) pass(draft)

  // Prisma's datamodel is left unfrozen.
  const { datamodel, ...source } = schema
  const model = deepFreeze({
    ...source,
    tables: [...draft.tables.values()],
    types: new Map([...draft.entities, ...draft.composites].map((type) => [type.name, type])),
    entities: draft.entities,
    enums: [...draft.enums.values()],
    references: draft.references,
    hasAccessRules: draft.hasAccessRules,
    changeLog: draft.changeLog,
    warnings: sortedDiagnostics(draft.warnings),
  })
  const complete = Object.freeze({ ...model, datamodel })
  if (errors.length === 0) return complete
  try {
    errors.push(...(furtherErrors?.(complete) ?? []))
  } catch {
    // The model is too broken for that stage, and the errors at hand say why.
  }
  throw new ModelError(sortedDiagnostics(errors))
}

/** A field that several variants have is checked once for each, so duplicates are dropped. */
function sortedDiagnostics(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const distinct = new Map(diagnostics.map((found) => [JSON.stringify([found.location, found.message]), found]))
  return [...distinct.values()].sort(
    ({ location: a }, { location: b }) =>
      (a?.file ?? '').localeCompare(b?.file ?? '') || (a?.line ?? 0) - (b?.line ?? 0),
  )
}
