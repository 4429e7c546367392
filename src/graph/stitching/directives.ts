// The directives that `stitchingDirectivesTransformer` reads, declared here to spare a service that library.
import { buildSchema, type GraphQLDirective, isSpecifiedDirective } from 'graphql'

const DEFINITIONS = `
  directive @key(selectionSet: String!) on OBJECT
  directive @computed(selectionSet: String!) on FIELD_DEFINITION
  directive @merge(
    argsExpr: String, keyArg: String, keyField: String, key: [String!], additionalArgs: String
  ) on FIELD_DEFINITION
  directive @canonical on
    | OBJECT | INTERFACE | INPUT_OBJECT | UNION | ENUM | SCALAR | FIELD_DEFINITION | INPUT_FIELD_DEFINITION
`

export const stitchingDirectives = (): GraphQLDirective[] =>
  buildSchema(DEFINITIONS)
    .getDirectives()
    .filter((directive) => !isSpecifiedDirective(directive))
