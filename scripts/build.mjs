// Builds dist/. `node scripts/build.mjs node` or `renderer` builds that half alone.
import { execFileSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { noticesOf } from './notices.mjs';

const root = path.dirname(import.meta.dirname);
process.chdir(root);

/** Large libraries that few jobs need. Each gets a file of its own, so that no thread parses it at start. */
const HEAVY = /^(pdfmake|fontkit|read-excel-file|write-excel-file|fast-xml-parser|chardet)(\/|$)/;

// The oldest runtime that the tests drive is Electron 25, with Node 18.
const common = {
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node18',
  // Less to parse at each start of a thread. Names stay, for profiles and reports of faults.
  minifyWhitespace: true,
  logLevel: 'warning',
  metafile: true,
  outExtension: { '.js': '.cjs' },
};

/** On Node, fontkit's Unicode tables are a file beside their module. A bundle takes the browser's inline copy. */
const inlineUnicodeTables = {
  name: 'inline-unicode-tables',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^#binary-trie$/ }, ({ resolveDir }) => ({
      path: path.join(resolveDir, 'binaryTrie.browser.js'),
    })),
};

async function buildNode() {
  const heavy = {};
  const splitHeavy = {
    name: 'split-heavy',
    setup(bundler) {
      bundler.onResolve(
        { filter: HEAVY },
        async ({ path: specifier, importer, kind, resolveDir, pluginData }) => {
          if (pluginData || importer.includes('node_modules')) return undefined;
          const name = specifier.replaceAll(/\W+/g, '-');
          heavy[name] = (await bundler.resolve(specifier, { kind, resolveDir, pluginData: true })).path;
          return { path: `./vendor/${name}.cjs`, namespace: 'heavy' };
        },
      );
      bundler.onLoad({ filter: /./, namespace: 'heavy' }, ({ path: file }) => ({
        contents: `export * from '${file}'; export { default } from '${file}';`,
      }));
      bundler.onResolve({ filter: /./, namespace: 'heavy' }, ({ path: file }) => ({
        path: file,
        external: true,
      }));
    },
  };
  const bundle = (entryPoints, options) =>
    build({
      ...common,
      entryPoints,
      outdir: 'dist',
      external: ['electron'],
      plugins: [splitHeavy],
      ...options,
    });
  const bundles = await Promise.all([
    bundle({ voldesk: 'electron/cli/main.ts' }, { banner: { js: '#!/usr/bin/env node' } }),
    bundle({
      worker: 'electron/desk/worker.ts',
      main: 'electron/main/main.ts',
      preload: 'electron/preload/preload.ts',
    }),
  ]);
  const vendor = { entryPoints: heavy, outdir: 'dist/vendor', minify: true, plugins: [inlineUnicodeTables] };
  bundles.push(await build({ ...common, ...vendor }));
  writeFileSync(
    'dist/licences.md',
    noticesOf(bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))),
  );
  // The installers' icon is so large that decoding it would hold up the window.
  copyFileSync('resources/window-icon.png', 'dist/icon.png');
  const hanFont = 'node_modules/@embedpdf/fonts-sc';
  copyFileSync(`${hanFont}/fonts/NotoSansHans-Regular.otf`, 'dist/vendor/NotoSansHans-Regular.otf');
  copyFileSync(`${hanFont}/LICENSE`, 'dist/vendor/NotoSansHans-LICENSE.txt');
}

async function buildDemo() {
  const entryPoints = ['electron/desk/demo-documents.ts'];
  const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', write: false });
  const { demoDocuments } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  writeFileSync('dist/demo.json', JSON.stringify(demoDocuments()));
}

async function buildRenderer() {
  const vite = await import('vite');
  await vite.build({ configFile: 'vite.config.ts', logLevel: 'warn' });
}

const [half] = process.argv.slice(2);
execFileSync(process.execPath, ['scripts/build-kernels.mjs'], { stdio: 'inherit' });
await Promise.all([half !== 'renderer' && buildNode().then(buildDemo), half !== 'node' && buildRenderer()]);
