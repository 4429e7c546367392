import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import Slugger from 'github-slugger'
import { marked, type Token } from 'marked'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))

export const read = (page: string) => fs.readFileSync(path.join(ROOT, page), 'utf8')

/** Case matters, also where the file system ignores it. */
export const exists = (file: string): boolean =>
  file === '.' ||
  (exists(path.posix.dirname(file)) &&
    fs.readdirSync(path.join(ROOT, path.posix.dirname(file))).includes(path.posix.basename(file)))

const manual = fs
  .readdirSync(path.join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name.replaceAll(path.sep, '/')}`)
  .sort()

export const pages = ['README.md', 'CONTRIBUTING.md', 'SECURITY.md', 'bench/README.md', ...manual]

export const RECIPE_INDEX = 'docs/recipes/README.md'
export const recipes = pages.filter((page) => page.startsWith('docs/recipes/') && page !== RECIPE_INDEX)

/** The pages whose code blocks are run. */
export const examples = ['README.md', 'docs/tutorial.md', ...recipes]

export interface Block {
  /** What follows the opening fence. */
  language: string
  text: string
  line: number
}

function flatten(tokens: Token[]) {
  const all: Token[] = []
  marked.walkTokens(tokens, (token) => void all.push(token))
  return all
}

export function codeBlocks(markdown: string): Block[] {
  let line = 1
  return marked.lexer(markdown).flatMap((outer) => {
    const start = line
    line += outer.raw.split('\n').length - 1
    return flatten([outer]).flatMap((token) =>
      token.type === 'code' ? [{ language: token.lang ?? '', text: token.text, line: start }] : [],
    )
  })
}

export const codeSpans = (markdown: string): string[] =>
  flatten(marked.lexer(markdown)).flatMap((token) => (token.type === 'codespan' ? [token.text] : []))

export const links = (markdown: string): string[] =>
  flatten(marked.lexer(markdown)).flatMap((token) => {
    if (token.type === 'html') return [...token.raw.matchAll(/\b(?:href|src)="([^"]*)"/g)].map(([, href]) => href)
    return token.type === 'link' || token.type === 'image' ? [token.href] : []
  })

const plainText = (token: Token): string =>
  'tokens' in token && token.tokens ? token.tokens.map(plainText).join('') : 'text' in token ? token.text : ''

/** As GitHub makes them from the headings. */
export function anchors(markdown: string) {
  const slugger = new Slugger()
  return flatten(marked.lexer(markdown)).flatMap((token) =>
    token.type === 'heading' ? [slugger.slug(plainText(token))] : [],
  )
}
