// Runs the acceptance cases in ../shared, and holds the fits to real quotes to their thresholds.
import { execFile } from 'node:child_process';

const GROUPS = ['models', 'swaps', 'chain', 'market', 'products', 'sheets'];

const atLeast = (least) => ({ wanted: `at least ${least}`, holds: (value) => value >= least });
const atMost = (most) => ({ wanted: `at most ${most}`, holds: (value) => value <= most });

const SURFACE = {
  'spx.inside': atLeast(0.99),
  'vix.inside': atLeast(0.98),
  'arbitrage.butterfly': atMost(0),
  'arbitrage.calendar': atMost(0),
};

const FITS = [
  { day: '2023-02-15', limits: SURFACE },
  { day: '2017-05-19', limits: SURFACE },
  { day: '2023-02-15', model: 'heston', limits: { 'spx.rmse': atMost(0.56) } },
  {
    day: '2023-02-15',
    model: 'cont-kokholm --jumps gaussian',
    limits: { 'spx.rmse': atMost(0.85), 'vix.rmse': atMost(2.8) },
  },
  {
    day: '2023-02-15',
    model: 'cont-kokholm --jumps double-exponential --free-curve',
    limits: { 'spx.rmse': atMost(0.55), 'vix.rmse': atMost(2) },
  },
  { day: '2023-02-15', model: 'joint', limits: { 'spx.inside': atLeast(0.98), 'vix.inside': atLeast(0.97) } },
  { day: '2017-05-19', model: 'joint', limits: { 'spx.inside': atLeast(0.97), 'vix.inside': atLeast(0.9) } },
];

const tool = (name, args) =>
  new Promise((resolve) => {
    execFile(`../shared/tools/${name}`, args, (error, stdout, stderr) =>
      resolve({ succeeded: !error, output: `${stdout}${stderr}`.trim() }),
    );
  });

async function checkGroup(group) {
  const { succeeded, output } = await tool('check-cases', [group]);
  const [, passed = 0, failed = 0] = /^(\d+) passed, (\d+) failed$/m.exec(output) ?? [];
  console.log(`Cases of ${group}: ${output}`);
  return [Number(passed), Math.max(Number(failed), succeeded ? 0 : 1)];
}

async function checkFit({ day, model, limits }) {
  const flags = model ? ['--calibrate', model] : [];
  const { succeeded, output } = await tool('score-fit', [`../shared/data/pairs/${day}`, ...flags]);
  console.log(`Fit of ${model ?? 'the surface'} on ${day}: ${output}`);
  if (!succeeded) return [0, 1];
  const score = JSON.parse(output);
  const misses = Object.entries(limits).flatMap(([figure, { wanted, holds }]) => {
    const value = figure.split('.').reduce((node, key) => node?.[key], score);
    return typeof value === 'number' && holds(value) ? [] : [`FAIL ${figure} is ${value}, not ${wanted}`];
  });
  for (const miss of misses) console.log(miss);
  return misses.length === 0 ? [1, 0] : [0, 1];
}

const waiting = [
  ...GROUPS.map((group) => () => checkGroup(group)),
  ...FITS.map((fit) => () => checkFit(fit)),
];
const counts = [];
async function lane() {
  for (let check = waiting.shift(); check; check = waiting.shift()) counts.push(await check());
}
// Most cases keep one core busy, so two run side by side.
await Promise.all([lane(), lane()]);
const [passed, failed] = [0, 1].map((side) => counts.reduce((sum, count) => sum + count[side], 0));
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
