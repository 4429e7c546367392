// Usage: node run-bundle.cjs BUNDLE V8_FLAGS ARGS. Runs the bundled command, with V8's compiled code kept between runs.
const fs = require('node:fs')
const Module = require('node:module')
const path = require('node:path')
const v8 = require('node:v8')
const vm = require('node:vm')

const COMMAND = path.join(__dirname, '../../dist/cli/main.js')
const [bundle, flags, ...args] = process.argv.slice(2)
process.argv = [process.argv[0], COMMAND, ...args]

// Compiled code is valid only under the flags that it was made with. Node's own was made with none, so load that first.
for (const name of ['crypto', 'fs/promises', 'http', 'net', 'stream', 'worker_threads', 'zlib', 'child_process'])
  require(`node:${name}`)
void globalThis.Response
// The command sets the last two itself, but only after it has been compiled.
v8.setFlagsFromString(`${flags} --wasm-tiering-budget=${2 ** 31 - 1} --no-allocation-site-pretenuring`)

const cacheFile = `${bundle}.cache`
const cache = fs.existsSync(cacheFile) ? v8.deserialize(fs.readFileSync(cacheFile)) : new Map()
const scripts = new Map()

function run(module, source, filename) {
  const script = new vm.Script(Module.wrap(source), { filename, cachedData: cache.get(filename) })
  scripts.set(filename, script)
  const { exports } = module
  script.runInThisContext().call(exports, exports, (id) => module.require(id), module, filename, path.dirname(filename))
}

// Only packages that never call import(), which cached code cannot do.
const CACHED = /node_modules[\\/](graphql[\\/]|jiti[\\/]dist[\\/]babel)/
const compile = Module.prototype._compile
Module.prototype._compile = function (source, filename, ...rest) {
  return CACHED.test(filename) ? run(this, source, filename) : compile.call(this, source, filename, ...rest)
}

// V8 compiles a function when it is first called, so each kind of run adds to the cache once.
process.once('exit', (status) => {
  const kind = `${args[0]} ${status} ${scripts.size}`
  if (cache.has(kind)) return
  cache.set(kind, true)
  for (const [filename, script] of scripts) cache.set(filename, script.createCachedData())
  fs.writeFileSync(`${cacheFile}.${process.pid}`, v8.serialize(cache))
  fs.renameSync(`${cacheFile}.${process.pid}`, cacheFile)
})

run(module, fs.readFileSync(bundle, 'utf8'), bundle)
