import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startProgram } from '../support/command.ts';
import { succeed } from './project.ts';

export async function expectDesk(url: string) {
  const page = await (await fetch(url)).text();
  const script = new URL(/\/assets\/[^"]+\.js/.exec(page)![0] + new URL(url).search, url);
  expect((await fetch(script)).status).toBe(200);
}

/** Puts the command that is installed in a project through its work. */
export async function expectCommand(folder: string) {
  const command = path.join(folder, 'node_modules/.bin/voldesk');
  const voldesk = (...args: string[]) => JSON.parse(succeed(folder, command, ...args, '--json'));
  const market = ['spx.csv', 'vix.csv', 'spx-closes.csv', 'rates.csv'].flatMap((name) => ['--market', name]);
  voldesk('demo', '.');
  const { results } = voldesk('price', 'trades.json', ...market, '--no-greeks');
  expect(results.length).toBeGreaterThan(5);
  for (const { presentValue } of results) expect(presentValue).toBeTypeOf('number');
  voldesk('calibrate', 'heston', ...market, '--out', 'model.json');
  expect(JSON.parse(readFileSync(path.join(folder, 'model.json'), 'utf8')).model).toBe('heston');
  voldesk('term-sheet', 'trades.json', ...market, '--id', results[0].id, '--firm', 'A', '--out', 'sheets');
  expect(readdirSync(path.join(folder, 'sheets'))).toHaveLength(1);

  const server = await startProgram([command, 'serve', '--workspace', 'workspace'], { cwd: folder });
  onTestFinished(() => server.stop());
  await expectDesk(server.url);
}
