import { describe, expect, it } from 'vitest'
import { fleetSchema, storeFleet, strategiesAndDialects } from '../fixtures/fleet/index.ts'
import { sampleFleet } from '../fixtures/fleet/sample.ts'
import { useGateway } from '../support/index.ts'
import { values } from '../support/queries.ts'

const rules = {
  Depot: ['read'],
  Stop: ['read'],
  Vehicle: ['read, where: { depotId: { equals: $depot } }'],
  Car: ['read, role: driver'],
  Van: ['delete, role: admin'],
}
const allows = (subject, only) => (rules[subject] ?? []).map((rule) => `allow(${rule}${only ? `, only: ${only}` : ''})`)

describe.each(strategiesAndDialects.filter(([, , { concrete }]) => !concrete))(
  'rules in a hierarchy under %s on %s',
  (_, dialect, strategy) => {
    const api = useGateway({
      dialect,
      schema: fleetSchema(strategy, allows),
      seed: storeFleet(strategy, sampleFleet()),
    })
    const as = (claims, query) => values(api, query, { claims })

    it('lets the nearest type with rules for reading decide', async () => {
      expect(await as({ depot: 1 }, '{ vehicles { label } }')).toEqual(['bike'])
      expect(await as({ depot: 2 }, '{ vehicles { label } }')).toEqual(['van'])
      expect(await as({ role: 'driver' }, '{ vehicles { label } }')).toEqual(['coupe', 'estate', 'cab'])
    })

    it('applies the same rule through every type and relation', async () => {
      const query = `{ motors { label } cars { label } taxis { label } vehicle(by: { id: 4 }) { label }
      depot(by: { id: 1 }) { visitors { label } stops { vehicle { label } } } }`
      expect(await as({ depot: 2 }, query)).toEqual(['van', null, 'van', 'van', null, 'van', 'van'])
    })
  },
)
