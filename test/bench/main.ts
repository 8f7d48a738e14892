// Prints the figures of docs/speed.md as a Markdown table. Run it with `npm run bench`.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { fittingRows } from './fitting.ts';
import { benchMarket, marketName, type Row } from './measure.ts';
import { peerVersion } from './peer.ts';
import { simulationRows, swapRows } from './pricing.ts';
import { APART, bookRows, scaleRows } from './scale.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' }, apart: { type: 'string' } },
});

const line = (cells: string[]) => console.log(`| ${cells.join(' | ')} |`);

function print({ work, ours, peer = '', result = '', target = '', met }: Row) {
  line([work, ours, peer, result, target, met === undefined ? '' : met ? 'yes' : '**no**']);
}

function benchWindow() {
  if (process.env.ELECTRON_OVERRIDE_DIST_PATH === undefined && !positionals.includes('window')) {
    console.log(
      '\nThe window is measured where ELECTRON_OVERRIDE_DIST_PATH is set, or by `npm run bench -- window`.',
    );
    return;
  }
  console.log();
  process.exitCode =
    spawnSync('npm run --silent build && npm run --silent bench:window', { shell: true, stdio: 'inherit' })
      .status ?? 1;
}

async function bench() {
  const runs = Number(values.runs);
  const data = await benchMarket();
  const { heston, ...fitting } = fittingRows(data, runs);
  const groups: Record<string, () => Promise<Row[]>> = {
    heston,
    simulation: () => simulationRows(runs),
    ...fitting,
    swaps: () => swapRows(data, runs),
    scale: () => scaleRows(data, runs),
    book: bookRows,
  };
  const names = [...Object.keys(groups), 'window'];
  if (!(Number.isInteger(runs) && runs > 0) || positionals.some((name) => !names.includes(name))) {
    console.error(`Usage: npm run bench -- [${names.join('|')}]... [--runs N]`);
    process.exit(2);
  }
  const isChosen = (name: string) => positionals.length === 0 || positionals.includes(name);
  const against = peerVersion ? `QuantLib ${peerVersion}` : 'no QuantLib (install quantlib-python)';
  console.log(
    `${availableParallelism()} cores of ${cpus()[0].model.trim()}, load ${loadavg()[0].toFixed(1)}; Node ${process.version}; ${against}; ${marketName}.\n`,
  );
  line(['Work', 'voldesk', 'QuantLib', 'Result', 'Target', 'Met']);
  line(Array(6).fill('---'));
  for (const [name, measure] of Object.entries(groups)) if (isChosen(name)) (await measure()).forEach(print);
  if (isChosen('window')) benchWindow();
}

async function runApart(work: keyof typeof APART) {
  const result = await APART[work](Number(positionals[0]));
  console.log(JSON.stringify({ ...result, megabytes: Math.round(process.resourceUsage().maxRSS / 1024) }));
}

void (values.apart ? runApart(values.apart as keyof typeof APART) : bench());
