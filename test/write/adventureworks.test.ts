// @module-tag slow
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { dialects, useGateway } from '../support/index.ts'
import { count, mutate } from './support.ts'

const folder = new URL('../../../shared/data/adventureworks/', import.meta.url)
const read = (name) => fs.readFileSync(new URL(name, folder), 'utf8')

describe.skipIf(!fs.existsSync(folder)).each(dialects)(
  'AdventureWorks, whose foreign keys do not cascade, on %s',
  (dialect) => {
    const api = useGateway({ dialect, schema: () => read(`${dialect}.prisma`), ddl: () => read(`${dialect}.sql`) })
    const counts = () =>
      Promise.all(['BusinessEntity', 'Person', 'Employee', 'SalesPerson'].map((table) => count(api, table)))
    const uuid = (n) => `"00000000-0000-4000-8000-00000000000${n}"`
    const day = '"2020-01-01"'

    test('a row four levels deep is created and deleted', async () => {
      const before = await counts()
      const [id, territory] = await mutate(
        api,
        `createSalesPerson(data: {
      rowguid: ${uuid(1)}, modifiedDate: ${day},
      personType: "SP", nameStyle: false, firstName: "A", lastName: "B", emailPromotion: 0, personModified: ${day},
      nationalIdNumber: "1", loginId: "ab", jobTitle: "Sales", birthDate: ${day}, maritalStatus: "S", gender: "F", hireDate: ${day},
      salariedFlag: true, vacationHours: 0, sickLeaveHours: 0, currentFlag: true, employeeGuid: ${uuid(2)}, employeeModified: ${day},
      bonus: 1.5, commissionPct: "0.01", salesYtd: 0, salesLastYear: 0, salesPersonGuid: ${uuid(3)}, salesPersonModified: ${day},
      territory: { connect: { name: "Canada" } } }) { id territory { name } }`,
      )
      expect([territory, await counts()]).toEqual(['Canada', before.map((rows) => rows + 1)])
      expect(await mutate(api, `deleteBusinessEntity(by: { id: ${id} }) { __typename }`)).toEqual(['SalesPerson'])
      expect(await counts()).toEqual(before)
    })
  },
)
