import os from 'node:os'
import path from 'node:path'
import { defineConfig, type Plugin } from 'vitest/config'
import { V8_FLAGS } from './test/support/v8-flags.ts'

const [SRC, DIST] = ['src', 'dist'].map((name) => `${path.join(import.meta.dirname, name).replaceAll('\\', '/')}/`)

/** Resolves imports of src/ to dist/. Node loads that itself, and runs it faster than code that Vite has transformed. */
const importFromDist: Plugin = {
  name: 'import-from-dist',
  enforce: 'pre',
  async resolveId(source, importer) {
    const file = (await this.resolve(source, importer))?.id
    return file?.startsWith(SRC) ? DIST + file.slice(SRC.length).replace(/\.ts$/, '.js') : file
  },
}

// mode    script       imports  runs
// full    test         dist/    everything
// fast    test:fast    dist/    what is not tagged `slow`, with SQLite as the only one of `dialects`
// watch   test:watch   src/     the same as `fast`
// (none)  npx vitest   src/     everything. Nothing builds dist/ first, which the tests of the command run
export default defineConfig(({ mode }) => {
  const fast = mode === 'fast' || mode === 'watch'
  return {
    plugins: mode === 'full' || mode === 'fast' ? [importFromDist] : [],
    // Vite would pick graphql's ESM build while Node gives the libraries its CommonJS one, and the two reject each other.
    resolve: {
      alias: [
        { find: /^graphql$/, replacement: 'graphql/index.js' },
        { find: /^heirloom-graphql$/, replacement: '/src/index.ts' },
      ],
    },
    test: {
      include: ['test/**/*.test.ts'],
      globalSetup: ['test/support/global-setup.ts'],
      provide: { dialects: fast ? ['sqlite'] : ['sqlite', 'postgresql'] },
      tags: [
        { name: 'slow', description: 'Starts another program, waits for seconds, or has very large or many inputs.' },
      ],
      tagsFilter: fast ? ['!slow'] : undefined,
      server: { deps: { external: [new RegExp(`^${DIST.replace(/\W/g, '\\$&')}`)] } },
      // Gateways share nothing, so test files can share a process and load the libraries once.
      isolate: false,
      // The spare worker uses the time that the others spend waiting. Each one has to warm up, so more is not better.
      maxWorkers: Math.min(os.availableParallelism() + (fast ? 0 : 1), 6),
      execArgv: V8_FLAGS,
      // Timeouts only end a test that hangs. None may be near what a busy machine needs.
      expect: { poll: { timeout: 50_000, interval: 20 } },
      testTimeout: 120_000,
      hookTimeout: 120_000,
    },
  }
})
