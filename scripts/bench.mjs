// `npm run bench [-- ROW... --runs N]` builds the application and the benchmark, and runs it.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { build } from 'esbuild';

process.chdir(path.dirname(import.meta.dirname));
const node = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status;

if (node('scripts/build.mjs', 'node') !== 0) process.exit(1);
const outfile = 'test/bench/generated/main.cjs';
await build({
  entryPoints: ['test/bench/main.ts'],
  outfile,
  bundle: true,
  platform: 'node',
  logLevel: 'warning',
});
process.exit(node(outfile, ...process.argv.slice(2)));
