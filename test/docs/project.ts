import fs from 'node:fs'
import path from 'node:path'
import { expect } from 'vitest'
import { parseDatabaseUrl } from '../../src/db/url.ts'
import { push } from '../../src/migrate/push.ts'
import { loadModel } from '../../src/model/load.ts'
import {
  type Api,
  type Client,
  type Dialect,
  heirloom,
  SECRET,
  scratch,
  serve,
  startGateway,
  type TestDatabase,
} from '../support/index.ts'

const SCHEMA = 'prisma/schema.prisma'
const DECLARATION = /^(?:\/\/.*\n)*(\w+ \w+) \{\n[\s\S]*?^\}/gm

/** The folder and database of someone who follows one page. */
export class Project {
  private readonly folder = scratch()
  private gateway?: Api
  private server?: Awaited<ReturnType<typeof serve>>
  /** The page made its tables itself. */
  private legacy = false

  constructor(
    private readonly dialect: Dialect,
    readonly db: TestDatabase,
  ) {}

  get schema() {
    const file = path.join(this.folder, SCHEMA)
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : ''
  }

  /** What the running command has printed since it was ready. */
  get log() {
    return this.server?.output.stdout.replace(/^.*\n/, '').trimEnd()
  }

  write(name: string, text: string) {
    fs.mkdirSync(path.dirname(path.join(this.folder, name)), { recursive: true })
    fs.writeFileSync(path.join(this.folder, name), text)
  }

  async exec(script: string) {
    this.legacy ||= this.schema === ''
    await this.db.exec(script)
  }

  /** Adds these declarations to the schema, in place of those with the same names. */
  async declare(text: string) {
    const names = [...text.matchAll(DECLARATION)].map(([, name]) => name)
    const kept = this.schema.replace(DECLARATION, (declaration, name) => (names.includes(name) ? '' : declaration))
    const output = this.server?.output
    const seen = output?.stderr.length
    this.write(SCHEMA, `${`${kept}\n${text}`.trim()}\n`)
    if (output) {
      await expect.poll(() => output.stderr.slice(seen)).toMatch(/Reloaded|Still serving/)
      return expect(output.stderr.slice(seen)).not.toMatch(/Still serving|warning/)
    }
    await this.stop()
    if (this.legacy) return
    await push(parseDatabaseUrl(this.db.url), loadModel(path.join(this.folder, SCHEMA), { provider: this.dialect }))
  }

  /** Gives what it prints. `dev` keeps running and answers the operations that follow. */
  async command(args: string[]) {
    await this.stop()
    const options = { cwd: this.folder, env: { DATABASE_URL: this.db.url, HEIRLOOM_JWT_SECRET: SECRET } }
    if (args[0] === 'dev') {
      this.server = await serve(args, options)
      expect(this.server.output.stderr).not.toMatch(/warning/)
      return this.server.output.stdout.replace(/:\d+\//, ':4000/').trimEnd()
    }
    // Only a `serve` that refuses to start can be shown, and one that starts by mistake must not take a real port.
    if (args[0] === 'serve')
      return serve(args, options).then(
        (server) => server.stop().then(({ stdout }) => stdout),
        (error) => error.message.replace(/^.*\n/, '').trimEnd(),
      )
    const { stdout, stderr } = await heirloom(args, options)
    return `${stdout}${stderr}`.trimEnd()
  }

  /** Unless the page has started the command, a gateway in this process answers, which is quicker. */
  async client(): Promise<Client> {
    if (this.server) return this.server
    if (!this.gateway) {
      const schema = this.schema.replace(/^datasource \w+ \{[^}]*\}/m, '')
      this.gateway = await startGateway({ dialect: this.dialect, schema, db: this.db })
      expect(this.gateway.warnings).toEqual([])
    }
    return this.gateway
  }

  async stop() {
    await this.gateway?.close()
    await this.server?.stop()
    this.gateway = this.server = undefined
  }
}
