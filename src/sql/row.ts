import { or, type Sql } from '../db/sql.ts'
import { descendsFrom } from '../model/lineage.ts'
import type { ApiType, Column, Entity, Field } from '../model/types.ts'
import type { CompileContext } from './compile-context.ts'
import type { RowSource } from './row-source.ts'

/** A row in a statement, seen as one type. `skipAccessRules` is for Heirloom's own reads, to check a rule or to write. */
export class Row {
  constructor(
    readonly source: RowSource,
    readonly entity: Entity,
    readonly skipAccessRules: boolean,
  ) {}

  get compiler(): CompileContext {
    return this.source.select.compiler
  }

  /** As the table holds it. What the caller may see of it is `fieldValue`. */
  stored(column: Column): Sql {
    return this.source.stored(this.entity, column)
  }

  comparable(column: Column): Sql {
    return this.compiler.dialect.comparable(column.type, this.stored(column))
  }

  is(type: ApiType): Sql {
    return or(this.narrowings(type).map(({ test }) => test))
  }

  /** The ways in which this row can be of that type: each a test, and the row as it is where the test holds. */
  narrowings(type: ApiType): { test: Sql; row: Row }[] {
    return type.members
      .filter((member) => descendsFrom(member, this.entity) || descendsFrom(this.entity, member))
      .map((member) => ({ test: this.source.is(member, this.entity), row: this.as(member) }))
  }

  /** For use where the row is known to be of that type. */
  as(entity: Entity): Row {
    return descendsFrom(this.entity, entity) ? this : new Row(this.source, entity, this.skipAccessRules)
  }

  /** The row as the type that declares the field. */
  asOwnerOf({ owner }: Field): Row {
    return owner.kind === 'entity' ? this.as(owner) : this
  }

  skippingAccessRules(skip: boolean): Row {
    return new Row(this.source, this.entity, skip)
  }
}
