import { defineConfig } from 'vite';
import { dropUnusedStyles } from './scripts/unused-styles.mjs';

/** The oldest that the tests drive, in Electron 25. */
const CHROME = 114;

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [
    dropUnusedStyles({ chrome: CHROME << 16 }),
    {
      // Before Chrome 120 masks need the prefix, and the grid's icons would be plain squares.
      name: 'prefix-grid-masks',
      transform: (code, id) =>
        id.includes('ag-grid-community')
          ? { code: code.replace(/(?<!-)mask-(image|position|repeat):/g, '-webkit-$&'), map: null }
          : undefined,
    },
  ],
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    target: `chrome${CHROME}`,
    // Inlined assets and the preload polyfill would each need a looser content security policy.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: 'licences.md' },
    reportCompressedSize: false,
    // Mantine marks its files "use client", which means nothing without a server renderer.
    rolldownOptions: {
      checks: { moduleLevelDirective: false },
      // Each file is a round trip to the main process, so the usual first screen comes in one.
      output: {
        codeSplitting: {
          groups: [
            { name: 'shell', tags: ['$initial'] },
            { name: 'market', test: /renderer[\\/]market[\\/]/ },
          ],
        },
      },
    },
    chunkSizeWarningLimit: 1500,
  },
});
