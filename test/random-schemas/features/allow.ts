import assert from 'node:assert/strict'
import { type Feature, isA, keySpaceOf, overlaps } from '../blueprint.ts'
import { addNumber } from '../hierarchies.ts'
import { changedFields, created, describeRow, kept } from '../stored.ts'

/** Members write only their own rows of one hierarchy, and one field of any row is the admin's. */
export const allow: Feature = {
  annotations: ['allow'],
  odds: [30],
  draw(blueprint, chance) {
    const roots = blueprint.types.filter((type) => keySpaceOf(type) === type)
    const guarded = chance.pick(roots.filter(({ name, hidden }) => !hidden && name !== 'Join'))
    const keeper = blueprint.addField(guarded, blueprint.newName('keeper'), 'String', {
      required: true,
      draw: ({ claims, slips }) =>
        slips() || claims.role === 'admin' ? chance.pick(['member-ann', 'member-bob']) : claims.sub,
    })
    const own = `where: { ${keeper.name}: { equals: $sub } }`
    const forMembers = chance.percent(50)
      ? [`allow(all, ${own})`]
      : ['allow(read)', `allow([create, update, delete], ${own})`]
    for (const root of roots)
      root.annotations.push(...(root === guarded ? ['allow(all, role: admin)', ...forMembers] : ['allow(all)']))

    const field = addNumber(blueprint, chance, chance.pick(blueprint.storedTypes), false)
    field.annotations.push('allow(read)', 'allow([create, update], role: admin)')
    field.draw = ({ claims, slips }) => (claims.role === 'admin' || slips() ? chance.between(0, 9) : undefined)
    const mayCascade = blueprint.relations.some(
      ({ from, to, onDelete, owned }) =>
        (overlaps(from, guarded) && (onDelete === 'Cascade' || owned === 'dependent')) ||
        (owned === 'target' && overlaps(to[0], guarded)),
    )
    return {
      secrets: (state, { sub, role }) =>
        state
          .of(guarded)
          .filter(
            ({ values }) => role !== 'admin' && !forMembers.includes('allow(read)') && values[keeper.name] !== sub,
          )
          .flatMap(({ values }) => [values.id, values.code].filter((value) => typeof value === 'string')),
      check(step) {
        const { sub, role } = step.claims
        if (role === 'admin') return
        const written = kept(step, guarded).filter(
          ([old, row]) =>
            old.type !== row.type || changedFields(blueprint, old, row).some(({ role }) => role === 'data'),
        )
        const deleted = mayCascade
          ? []
          : step.before.of(guarded).filter((old) => step.after.find(old)?.live !== old.live)
        for (const row of [...created(step, guarded), ...written.flat(), ...deleted])
          assert.equal(row.values[keeper.name], sub, `${sub} wrote ${describeRow(row)}`)
        for (const row of step.after.of(field.owner)) {
          const old = step.before.find(row)
          const allowed = [old && isA(old.type, field.owner) ? old.values[field.name] : null]
          if (step.kinds.includes('convert')) allowed.push(null)
          assert(allowed.includes(row.values[field.name]), `${sub} wrote ${field.name} of ${describeRow(row)}`)
        }
      },
    }
  },
}
