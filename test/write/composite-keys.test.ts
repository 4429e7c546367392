import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { count, mutate, refused } from './support.ts'

describe.each(dialects)('composite keys in hierarchies, ordered lists, trees and links on %s', (dialect) => {
  const api = useGateway({
    dialect,
    schema: `
      model Tenant {
        id String @id
        docs Doc[]
      }
      /// @api.abstract
      model Doc {
        tenantId String
        no Int
        tenant Tenant @relation(fields: [tenantId], references: [id], onDelete: Cascade)
        /// @api.version
        version Int @default(0)
        /// @api.rollup(lines, sum: amount)
        total Int @default(0)
        /// @api.owned
        /// @api.ordered(position)
        /// @api.count(max: 4)
        lines Line[]
        parentNo Int?
        /// @api.tree
        parent Doc? @relation("Tree", fields: [tenantId, parentNo], references: [tenantId, no], onDelete: NoAction, onUpdate: NoAction)
        children Doc[] @relation("Tree")
        quote Quote?
        bill Bill?
        @@id([tenantId, no])
      }
      /// @api.base(Doc)
      model Quote {
        tenantId String
        no Int
        doc Doc @relation(fields: [tenantId, no], references: [tenantId, no], onDelete: Cascade)
        days Int @default(30)
        @@id([tenantId, no])
      }
      /// @api.base(Doc)
      model Bill {
        tenantId String
        no Int
        doc Doc @relation(fields: [tenantId, no], references: [tenantId, no], onDelete: Cascade)
        @@id([tenantId, no])
      }
      model Line {
        tenantId String
        docNo Int
        position Int
        amount Int
        doc Doc @relation(fields: [tenantId, docNo], references: [tenantId, no])
        @@id([tenantId, docNo, position])
      }
      /// @api.link(doc, to: Doc, fields: [tenantId, docNo], inverse: remarks, onDelete: Cascade)
      model Remark {
        id Int @id
        tenantId String
        docNo Int
      }
      model Knot {
        id Int @id
        nextId Int
        next Knot @relation("Ring", fields: [nextId], references: [id])
        previous Knot[] @relation("Ring")
      }`,
  })
  const doc = (tenant, no, version, data, select = 'no') =>
    `updateDoc(by: { tenantId: "${tenant}", no: ${no} }, version: ${version}, data: { ${data} }) { ${select} }`
  const line = (position) => `{ tenantId: "a", docNo: 1, position: ${position} }`
  const LINES = 'total lines { position amount }'

  test('two tenants’ graphs with the same numbers are created side by side', async () => {
    const tenant = (
      id,
      remark,
    ) => `{ id: "${id}", docs: { create: { Quote: { no: 1, remarks: { create: { id: ${remark} } },
      lines: { create: [{ amount: 1 }, { amount: 2 }, { amount: 4, position: 1 }] }, children: { create: { Bill: { no: 2 } } } } } } }`
    expect(
      await mutate(
        api,
        `createTenants(data: [${tenant('a', 1)}, ${tenant('b', 2)}]) { docs { total parentNo lines { amount } } }`,
      ),
    ).toEqual([...[7, null, 1, 4, 2, 0, 1], ...[7, null, 1, 4, 2, 0, 1]])
  })

  test('a position that is part of the key moves and closes up', async () => {
    expect(await mutate(api, doc('a', 1, 0, `lines: { move: { by: ${line(2)}, to: 0 } }`, LINES))).toEqual([
      7, 0, 2, 1, 1, 2, 4,
    ])
    expect(
      await mutate(api, doc('a', 1, 1, `lines: { disconnect: ${line(0)}, create: { amount: 8 } }`, LINES)),
    ).toEqual([13, 0, 1, 1, 4, 2, 8])
    await refused(
      api,
      doc('a', 1, 2, 'lines: { create: [{ amount: 1 }, { amount: 1 }] }'),
      'RULE_VIOLATION',
      /at most 4/,
    )
  })

  test('a tree whose key shares the tenant refuses cycles and other tenants, and keeps the tenant when unset', async () => {
    await refused(api, doc('a', 1, 2, 'parentNo: 2'), 'RULE_VIOLATION', /own ancestor/)
    await refused(api, doc('a', 2, 0, 'parent: { connect: { tenantId: "b", no: 1 } }'), 'UNIQUE_VIOLATION')
    expect(await mutate(api, doc('a', 2, 0, 'parent: { disconnect: true }', 'tenantId parentNo'))).toEqual(['a', null])
  })

  test('a converted row keeps its lines, total and links, and its lines follow a new key', async () => {
    const convert = 'convertDoc(by: { tenantId: "a", no: 1 }, version: 2, to: { Bill: {} }) { remarks { id } }'
    expect(await mutate(api, convert)).toEqual([1])
    await mutate(api, 'updateRemark(by: { id: 1 }, data: { docNo: 2 }) { id }')
    expect(await mutate(api, doc('a', 1, 3, 'no: 9', `__typename ${LINES}`))).toEqual(['Bill', 13, 0, 1, 1, 4, 2, 8])
  })

  test('deleting a tenant leaves only the other’s rows', async () => {
    await mutate(api, 'deleteTenant(by: { id: "b" }) { id }')
    const tables = ['Doc', 'Quote', 'Bill', 'Line', 'Remark']
    expect(await Promise.all(tables.map((table) => count(api, table)))).toEqual([2, 0, 2, 3, 1])
  })

  test('a new row may point at itself by a required key', async () => {
    expect(await mutate(api, 'createKnot(data: { id: 1, nextId: 1 }) { next { id } }')).toEqual([1])
  })
})
