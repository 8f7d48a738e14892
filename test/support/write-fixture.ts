/**
 * `npm run fixture`: saves a small workspace through the built service, as test/fixtures/workspace-VERSION.
 * Run it once for each release. The folders of earlier releases stay as they are, and must still open.
 */
import { rmSync } from 'node:fs';
import { CALIBRATED_MODELS, MIN_CALIBRATION_PATHS } from '#core/calibration/settings.ts';
import { demoMarketFiles } from '#core/demo/market-files.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { VERSION } from '#electron/desk/version.ts';
import { startServer } from './command.ts';

const FOLDER = `test/fixtures/workspace-${VERSION}`;
const EXPIRIES = /,2025-0(4-1[67]|5-(16|21)|6-(18|20)),/;

/** A few expiries and round strikes of the demo's quotes, and its last year of closes. */
function smallFiles() {
  const kept: Record<string, (line: string) => boolean> = {
    'spx.csv': (line) => EXPIRIES.test(line) && /,\d+00,(call|put),/.test(line),
    'vix.csv': (line) => EXPIRIES.test(line),
    'spx-closes.csv': (line) => line >= '2024',
    'rates.csv': () => true,
  };
  const texts = demoMarketFiles();
  return Object.entries(kept).map(([name, keep]) => {
    const lines = texts[name].split('\n').filter((line, index) => index < 2 || keep(line));
    return { name, bytes: new TextEncoder().encode(lines.join('\n')) };
  });
}

async function fill(desk: Desk) {
  for (const { id } of await desk.markets.list()) await desk.markets.remove({ id });
  const files = smallFiles();
  const [marketId] = await desk.imports.create({ files });
  await desk.recent.remember({ files: files.slice(-1) });
  await desk.imports.remember({ headings: ['Day', 'Level'], kind: 'closes', columns: { date: 1, close: 2 } });
  await desk.settings.update({ marketId, firmName: 'Synthetic' });
  for (const model of CALIBRATED_MODELS) {
    const paths = model === 'cont-kokholm' ? MIN_CALIBRATION_PATHS : undefined;
    await desk.sessions.calibrate({ marketId, settings: { model, paths } }).catch((error: Error) => {
      console.error(`The fixture has no ${model} session. ${error.message}`);
      process.exitCode = 1;
    });
  }
}

async function main() {
  rmSync(FOLDER, { recursive: true, force: true });
  const server = await startServer(FOLDER);
  await fill(server.desk).finally(() => server.stop());
  rmSync(`${FOLDER}/.cache`, { recursive: true, force: true });
}

void main();
