// Builds core/dist, which `npm pack ./core` packs as @voldesk/core: one ES module and its types.
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { root, run, stop } from './prepare.mjs';

process.chdir(root);
rmSync('core/dist', { recursive: true, force: true });
if (!run(process.execPath, ['scripts/build-kernels.mjs'])) stop('The kernels could not be built.');
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: ['./core/index.ts'],
  outdir: 'core/dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  format: 'esm',
  platform: 'neutral',
  target: 'es2022',
  metafile: true,
});

// The library must name what it imports, in the versions that the application is tested with.
const manifest = (file) => JSON.parse(readFileSync(file, 'utf8'));
const [{ dependencies }, { devDependencies }] = [manifest('core/package.json'), manifest('package.json')];
for (const { path, external } of Object.values(metafile.outputs).flatMap(({ imports }) => imports)) {
  const [name] = /^(@[^/]+\/)?[^/]+/.exec(path);
  if (external && dependencies[name] !== devDependencies[name]) {
    stop(`core/package.json must depend on ${name} ${devDependencies[name]}.`);
  }
}

if (!run(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'core/tsconfig.types.json']))
  stop('The types could not be built.');
copyFileSync('LICENSE', 'core/dist/LICENSE');
