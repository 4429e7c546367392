import { SetupError } from '../model/errors.ts'
import type { DataSource } from './backend.ts'
import { BACKENDS } from './backends.ts'

export type { DataSource }

const backends = Object.values(BACKENDS)
const examples = backends.map(({ displayName, urlPrefix }) => `${displayName} (${urlPrefix}…)`)

export const SUPPORTED_DATABASES = `Heirloom serves ${examples.slice(0, -1).join(', ')} and ${examples.at(-1)}`

export function parseDatabaseUrl(url: string): DataSource {
  // Docker's --env-file and Windows' `set` leave the quotes on.
  const text = url.trim().replace(/^(["'])(.*)\1$/, '$2')
  const [, name = '', slashes] = /^([a-z][a-z\d+.-]+):(\/\/)?/i.exec(text) ?? []
  const scheme = name.toLowerCase()
  const backend = backends.find(({ urlSchemes }) => urlSchemes.includes(scheme))
  if (backend) return backend.parseUrl(text)
  // Without the slashes, what looks like a scheme may be a user's name.
  const start = slashes ? `${scheme}://` : `neither ${backends.map(({ urlPrefix }) => urlPrefix).join(' nor ')}`
  throw new SetupError(`The database URL starts with ${start}. ${SUPPORTED_DATABASES}.`)
}
