#!/usr/bin/env node
import { createRequire } from 'node:module'
import { setFlagsFromString } from 'node:v8'
import { Command, InvalidArgumentError, Option } from 'commander'
import { DEFAULT_HOST, DEFAULT_PORT, type GatewayOptions } from '../server/config/options.ts'
import { exit, fail } from './report.ts'
import { type Flags, readSettings } from './settings.ts'

// Prisma's WebAssembly runs only briefly. Optimising it would take some 40 MB that the process never gets back.
setFlagsFromString(`--wasm-tiering-budget=${2 ** 31 - 1}`)
// A statement's rows all live until its last, so V8 may take rows for long-lived and make them in its costly old space.
setFlagsFromString('--no-allocation-site-pretenuring')

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text)
  throw new InvalidArgumentError('Give a number from 0 to 65535.')
}

function parseDays(text: string): number {
  if (/^\d{1,5}$/.test(text)) return Number(text)
  throw new InvalidArgumentError('Give a whole number of days.')
}

const FLAGS = {
  schema: new Option(
    '--schema <path>',
    'schema file or folder (default: from prisma.config.ts, or prisma/schema.prisma)',
  ),
  db: new Option('--db <url>', 'postgresql:// or file: URL (default: DATABASE_URL, or file:prisma/dev.db)'),
  config: new Option('--config <file>', 'config file (default: heirloom.config.ts)'),
  host: new Option('--host <host>', `address to listen on (default: ${DEFAULT_HOST})`),
  port: new Option('--port <port>', `port to listen on, 0 for any (default: ${DEFAULT_PORT})`).argParser(parsePort),
  open: new Option('--open', 'serve a schema with no access rules beyond this machine'),
  explain: new Option('--explain', "add each operation's SQL to its response"),
  replica: new Option('--replica <url>', 'streaming replica for queries; may repeat').argParser(
    (url, earlier: string[] = []) => [...earlier, url],
  ),
  federation: new Option('--federation', 'be an Apollo Federation 2 subgraph'),
  stitching: new Option('--stitching', 'add stitching directives and _sdl'),
  prefix: new Option('--prefix <name>', 'put a prefix on every type and root field'),
  acceptDataLoss: new Option('--accept-data-loss', 'go ahead where data could be lost'),
  out: new Option('--out <file>', 'file to write, keeping its names and annotations (default: print)'),
  before: new Option('--before <date>', 'prune the events from before this date or instant'),
  keepDays: new Option('--keep-days <days>', 'prune the events that are older than this').argParser(parseDays),
}

type Flag = keyof typeof FLAGS
type Action = (options: GatewayOptions, flags: Flags) => Promise<void>

const PROJECT: Flag[] = ['schema', 'db', 'config']
const GRAPH: Flag[] = [...PROJECT, 'federation', 'stitching', 'prefix']
const SERVER: Flag[] = [...GRAPH, 'host', 'port', 'open', 'explain', 'replica']

const { version, description }: Record<string, string> = createRequire(import.meta.url)('../../package.json')
const program = new Command('heirloom').description(`${description}.`).version(String(version))
// Commander prints an unknown flag with its value, which may be a URL with a password.
program.configureOutput({ outputError: (text, write) => write(text.replace(/(:\/\/[^:/\s]*:)\S*@/g, '$1***@')) })

/** Each command's code is loaded only when it runs. */
function command(name: string, summary: string, flags: readonly Flag[], load: () => Promise<Action>): void {
  const added = program.command(name).description(summary)
  for (const flag of flags) added.addOption(FLAGS[flag])
  added.action(async (given: Flags) => (await load())(await readSettings(given), given))
}

command(
  'dev',
  'push, serve with GraphiQL, and reload on changes',
  [...SERVER, 'acceptDataLoss'],
  async () => (await import('./dev.ts')).dev,
)
command('serve', 'serve the API; never alters a table', SERVER, async () => (await import('./serve.ts')).serve)
command(
  'push',
  'make the database match the schema',
  [...PROJECT, 'acceptDataLoss'],
  async () => (await import('./push.ts')).pushCommand,
)
command(
  'introspect',
  'write an annotated schema for an existing database',
  ['db', 'config', 'out'],
  async () => (await import('./introspect.ts')).introspectCommand,
)
command(
  'check',
  'report model errors and, with --db, drift and missing indexes',
  GRAPH,
  async () => (await import('./inspect.ts')).check,
)
command('sdl', 'print the GraphQL schema', GRAPH, async () => (await import('./inspect.ts')).sdl)
command(
  'diagram',
  'print the model as a Mermaid class diagram',
  PROJECT,
  async () => (await import('./inspect.ts')).diagram,
)
command(
  'prune',
  'remove old events from the change log',
  [...PROJECT, 'before', 'keepDays'],
  async () => (await import('./prune.ts')).pruneCommand,
)
program
  .command('init')
  .description('start a project with a small schema')
  .action(async () => console.log((await import('./init.ts')).init()))

// A reader that closes the pipe early, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => (error.code === 'EPIPE' ? process.exit() : fail(error)))

await program.parseAsync().then(() => exit(0), fail)
