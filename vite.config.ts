import { defineConfig } from 'vite';

export default defineConfig({
  root: 'renderer',
  base: './',
  plugins: [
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
    target: 'chrome114',
    // Inlined assets and the preload polyfill would each need a looser content security policy.
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    license: { fileName: 'licences.md' },
    reportCompressedSize: false,
    // Mantine marks its files "use client", which means nothing without a server renderer.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    chunkSizeWarningLimit: 1500,
  },
});
