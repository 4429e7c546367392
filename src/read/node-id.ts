// A stored format: base64url of the JSON `[name, ...key]`, where the name is the Prisma model at the hierarchy's root.
import { formatValue, parseValue } from '../db/values.ts'
import { badInput } from '../model/errors.ts'
import type { Entity, Model } from '../model/types.ts'
import { packToken, unpackToken } from './token.ts'

export interface NodeAddress {
  readonly root: Entity
  /** The values of `root.identity`. */
  readonly key: readonly unknown[]
}

export class NodeIds {
  private readonly roots = new Map<string, Entity>()

  /** With a prefix, two services that both have a `User` give different ids. An id without the prefix is still accepted. */
  constructor(
    model: Model,
    private readonly prefix = '',
  ) {
    const roots = model.entities.filter(
      (entity) => entity.root === entity && entity.identity.length > 0 && !entity.hidden,
    )
    for (const root of roots) this.roots.set(root.table.name, root).set(this.nameOf(root), root)
  }

  encode(entity: Entity, key: readonly unknown[]): string {
    return packToken([this.nameOf(entity.root), ...key])
  }

  decode(nodeId: string): NodeAddress {
    const [name, ...key] = unpackToken(nodeId) ?? []
    const root = typeof name === 'string' ? this.roots.get(name) : undefined
    try {
      if (root?.identity.length === key.length)
        return { root, key: root.identity.map(({ type }, index) => parseValue(type, key[index])) }
    } catch {
      // Reported below, as the id and not as the value inside it.
    }
    throw badInput(`${formatValue(nodeId)} is not a node id of this API. Give a row's "nodeId" as it was returned.`)
  }

  private nameOf(root: Entity): string {
    return this.prefix ? `${this.prefix}.${root.table.name}` : root.table.name
  }
}
