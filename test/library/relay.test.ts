// @module-tag slow
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { seed } from '../../prisma/seed/index.ts'
import { scratch, useGateway } from '../support/index.ts'

const require = createRequire(import.meta.url)
const manual = fs.readFileSync('docs/web-apps.md', 'utf8').split('## Relay')[1]
const block = (language: string) => new RegExp(`\`\`\`${language}\\n([^]+?)\`\`\``).exec(manual)[1]

describe("Relay's compiler, with the manual's configuration and fragment", () => {
  const api = useGateway({ dialect: 'sqlite', schema: fs.readFileSync('prisma/schema.prisma', 'utf8') })

  it('makes a query that pages through a mixed list by node id', async () => {
    const cwd = scratch({
      'relay.config.json': block('json'),
      'schema.graphql': fs.readFileSync('schema/schema.graphql'),
      'src/Consignments.ts': `graphql\`${block('graphql')}\``,
    })
    const { status, stdout, stderr } = spawnSync(require('relay-compiler'), ['--noWatchman'], { cwd, encoding: 'utf8' })
    expect(status, stdout + stderr).toBe(0)
    const artifact = (name) => fs.readFileSync(path.join(cwd, `src/__generated__/${name}.graphql.ts`), 'utf8')
    expect(artifact('Consignments_party')).toMatch(
      /"identifierField": "nodeId",\s+"identifierQueryVariableName": "nodeId"/,
    )
    const query = JSON.parse(/"text": (".*")/.exec(artifact('ConsignmentsPageQuery'))[1])

    await seed(api.gateway.prisma)
    const { parties } = await api.data(
      '{ parties(orderBy: { consignments: { _count: DESC } }, first: 1) { nodeId consignments { nodeId } } }',
    )
    const [{ nodeId, consignments }] = parties
    const paged = []
    for (let page = { hasNextPage: true, endCursor: null }; page.hasNextPage; ) {
      const { node } = await api.data(query, { variables: { nodeId, count: 2, cursor: page.endCursor } })
      paged.push(...node.consignmentsConnection.edges.map((edge) => ({ nodeId: edge.node.nodeId })))
      page = node.consignmentsConnection.pageInfo
    }
    expect(paged.length).toBeGreaterThan(2)
    expect(paged).toEqual(consignments)
  })
})
