import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { startReplay } from './replay.ts'
import { changeLog } from './support.ts'

const parties = `
model Club {
  id Int @id
  members Party[]
}
model Party {
  id Int @id
  name String
  /// @api.enum(State, values: { NEW: 1, OLD: 2 })
  /// @api.enum(FirmState, values: { LISTED: 1, WOUND_UP: 2 }, only: Firm, as: firmState)
  state Int @default(1)
  clubId Int?
  club Club? @relation(fields: [clubId], references: [id], onDelete: Cascade)
  person Person?
  firm Firm?
}
/// @api.base(Party)
model Person {
  id Int @id
  party Party @relation(fields: [id], references: [id], onDelete: Cascade)
}
/// @api.history
/// @api.base(Party)
model Firm {
  firmId Int @id
  party Party @relation(fields: [firmId], references: [id], onDelete: Cascade)
  vat String?
}`

describe.each(dialects)('history on one subtype on %s', (dialect) => {
  const api = useGateway({ dialect, schema: parties + changeLog() })

  test('follows a row only while it is of that type', async () => {
    const follow = await startReplay(api)
    const convert = (to) => follow(`convertParty(by: { id: 1 }, to: { ${to} }) { id }`)
    const renameAll = (name) => follow(`updateParties(where: { _all: true }, data: { name: "${name}" }) { count }`)
    expect(await follow('createPerson(data: { id: 1, name: "a", club: { create: { id: 1 } } }) { id }')).toEqual([])
    expect(await convert('Firm: { vat: "1" }')).toEqual(['CREATE Firm'])
    expect(await follow('updateFirm(by: { id: 1 }, data: { firmState: WOUND_UP }) { id }')).toEqual(['UPDATE Firm'])
    expect(await renameAll('b')).toEqual(['UPDATE Firm'])
    expect(await convert('PlainParty: {}')).toEqual(['DELETE Firm'])
    expect(await renameAll('c')).toEqual([])
    await convert('Firm: {}')
    expect(await follow('deleteClub(by: { id: 1 }) { id }')).toEqual(['DELETE Firm'])
  })
})
