import { defineConfig } from 'vitest/config'

export default defineConfig({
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
    // Gateways share nothing, so test files can share a process and load the libraries once.
    isolate: false,
    maxWorkers: 2,
    // Timeouts only end a test that hangs. None may be near what a busy machine needs.
    expect: { poll: { timeout: 50_000, interval: 20 } },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
