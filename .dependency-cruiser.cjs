const swc = require('@swc/core');

// TypeScript 7 has no JavaScript interface to parse with, and the tool never tells swc to expect JSX.
const { parseFileSync } = swc;
swc.parseFileSync = (file, options) => parseFileSync(file, { ...options, tsx: file.endsWith('.tsx') });

/** Data flows one way: each folder of core imports only from those before it. */
const LAYERS = [
  'numerics',
  'time',
  'market',
  'products',
  'models',
  'pricing',
  'calibration',
  'risk',
  'formats',
  'demo',
];

const rule = (name, comment, from, to) => ({ name, comment, severity: 'error', from, to });

const layerRules = LAYERS.slice(0, -1).map((layer, index) =>
  rule(
    `core-${layer}-layer`,
    `core/${layer} imports only from the folders before it.`,
    { path: `^core/${layer}/` },
    { path: `^core/((${LAYERS.slice(index + 1).join('|')})/|index\\.ts)` },
  ),
);

module.exports = {
  forbidden: [
    ...layerRules,
    rule('core-is-pure', 'core uses nothing of Node.', { path: '^core/' }, { dependencyTypes: ['core'] }),
    rule(
      'core-stands-alone',
      'core knows no host.',
      { path: '^core/' },
      { path: '^(electron|renderer)/|node_modules/(electron|react)' },
    ),
    rule(
      'electron-in-main-only',
      'The service and the command run without Electron.',
      { pathNot: '^electron/(main|preload)/' },
      { path: 'node_modules/electron/|^electron/(main|preload)/' },
    ),
    rule(
      'desk-knows-no-host',
      'The service does not know who calls it.',
      { path: '^electron/(desk|main)/' },
      { path: '^electron/cli/' },
    ),
    rule(
      'renderer-is-a-leaf',
      'Nothing outside the page imports it.',
      { path: '^electron/' },
      { path: '^renderer/' },
    ),
    rule(
      'renderer-has-no-node',
      'The page runs in a sandbox.',
      { path: '^renderer/' },
      { dependencyTypes: ['core'] },
    ),
    rule(
      'renderer-knows-the-desk-only',
      'The page reaches Node through the Desk interface.',
      { path: '^renderer/' },
      { path: '^electron/(cli|desk/(pool|workspace)/(pool|store|disk|workspace)\\.ts)' },
    ),
    rule('no-tests-in-the-product', 'The product imports no test.', {}, { path: '^test/' }),
    rule('resolvable', 'Every import exists.', {}, { couldNotResolve: true }),
  ],
  options: {
    parser: 'swc',
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^core/(kernels|dist)/' },
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['import', 'require', 'node', 'default', 'types'],
    },
  },
};
