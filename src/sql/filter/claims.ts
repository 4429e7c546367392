import type { Claims } from '../../db/sql.ts'
import { itemType, parseValue } from '../../db/values.ts'
import { ApiError } from '../../model/errors.ts'
import type { ValueType } from '../../model/types.ts'

/** A claim as a value of that type. Throws where it is missing, null, or no value of the type. */
export function claimValue(claims: Claims | undefined, name: string, type: ValueType): unknown {
  const claim = claims && Object.hasOwn(claims, name) ? claims[name] : undefined
  if (claim === undefined || claim === null) throw new ApiError('FORBIDDEN', `This needs the claim "${name}".`)
  return asType(claim, type)
}

function asType(claim: unknown, type: ValueType): unknown {
  if (type.list) return (Array.isArray(claim) ? claim : [claim]).map((item) => asType(item, itemType(type)))
  // A token's `sub` is always a string, also where the users' keys are numbers.
  const isIntText = type.scalar === 'Int' && !type.enum && typeof claim === 'string' && /^(0|-?[1-9]\d*)$/.test(claim)
  return parseValue(type, isIntText ? Number(claim) : claim)
}

export function hasRole(claims: Claims | undefined, roles: readonly string[]): boolean {
  const given = claims?.role
  return roles.some((role) => (Array.isArray(given) ? given.includes(role) : given === role))
}
