// The schema as text, with the directives that graphql-js leaves out.
import {
  type ASTVisitor,
  type ConstDirectiveNode,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  Kind,
  parse,
  parseConstValue,
  print,
  printSchema,
  visit,
} from 'graphql'
import { cached } from '../model/collections.ts'

type Arguments = Readonly<Record<string, string | number | boolean>>

/** As graphql-tools reads them from `extensions.directives`. */
export type Directives = Readonly<Record<string, Arguments | readonly Arguments[]>>

interface SchemaElement {
  extensions: Readonly<Record<string, unknown>>
}

type Printer = (schema: GraphQLSchema) => string

export const directivesOf = (element: SchemaElement | null | undefined): Directives =>
  (element?.extensions.directives ?? {}) as Directives

export function addDirectives(element: SchemaElement | null | undefined, directives: Directives): void {
  if (element) element.extensions = { ...element.extensions, directives: { ...directivesOf(element), ...directives } }
}

/** Makes `printSdl` use that printer for the schema and its copies. Each is printed only once. */
export function printWith(schema: GraphQLSchema, printer: Printer): void {
  schema.extensions = { ...schema.extensions, heirloomSdl: cached(printer) }
}

export function printSdl(schema: GraphQLSchema): string {
  const { heirloomSdl } = schema.extensions
  return typeof heirloomSdl === 'function' ? heirloomSdl(schema) : printSchema(schema)
}

/** `adjust` may change or drop definitions before they are printed. */
export function printWithDirectives(schema: GraphQLSchema, adjust: ASTVisitor = {}): string {
  const document = parse(printSchema(schema), { noLocation: true })
  const definitions = document.definitions.map((node) => {
    if (node.kind !== Kind.OBJECT_TYPE_DEFINITION && node.kind !== Kind.INTERFACE_TYPE_DEFINITION) return node
    const type = schema.getType(node.name.value)
    if (!isObjectType(type) && !isInterfaceType(type)) return node
    const fields = node.fields?.map((field) => withDirectives(field, type.getFields()[field.name.value]))
    return withDirectives({ ...node, fields }, type)
  })
  return print(visit({ ...document, definitions }, adjust))
}

function withDirectives<Node extends { directives?: readonly ConstDirectiveNode[] }>(
  node: Node,
  element?: SchemaElement,
): Node {
  const added = Object.entries(directivesOf(element)).flatMap(([directive, uses]) =>
    [uses].flat().map(
      (args): ConstDirectiveNode => ({
        kind: Kind.DIRECTIVE,
        name: { kind: Kind.NAME, value: directive },
        arguments: Object.entries(args).map(([name, value]) => ({
          kind: Kind.ARGUMENT,
          name: { kind: Kind.NAME, value: name },
          value: parseConstValue(JSON.stringify(value)),
        })),
      }),
    ),
  )
  return { ...node, directives: [...(node.directives ?? []), ...added] }
}
