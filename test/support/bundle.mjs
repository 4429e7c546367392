// Usage: node bundle.mjs OUT. Bundles the built command into one CommonJS file, for run-bundle.cjs.
import fs from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { build } from 'esbuild'

const dist = fileURLToPath(new URL('../../dist/', import.meta.url))
const entry = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url))

/** Each module still finds threads, packages and assets from its place in dist/. */
const keepLocations = {
  name: 'keep-locations',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (!path.startsWith(dist)) return undefined
      const source = fs.readFileSync(path, 'utf8').replaceAll('import.meta.url', JSON.stringify(pathToFileURL(path)))
      // CommonJS has no top-level await.
      return { contents: path === entry ? source.replace(/^#!.*|^await /gm, '') : source }
    })
  },
}

const { outputFiles } = await build({
  entryPoints: [entry],
  bundle: true,
  write: false,
  platform: 'node',
  format: 'cjs',
  banner: { js: "'use strict';" },
  supported: { 'dynamic-import': false },
  // A config file must get the same graphql as the gateway. The others read files that lie beside them,
  // or are large and seldom used.
  external: [
    'graphql',
    'jiti',
    'better-sqlite3',
    '@prisma/prisma-schema-wasm',
    '@prisma/client',
    '@graphql-yoga/render-graphiql',
    '@opentelemetry/api',
    'pg-native',
  ],
  plugins: [keepLocations],
})

// Another worker may be doing the same.
const [out] = process.argv.slice(2)
fs.writeFileSync(`${out}.${process.pid}`, outputFiles[0].contents)
fs.renameSync(`${out}.${process.pid}`, out)
