import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startProgram } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';
import { env, pack, projectWith, succeed } from './project.ts';

async function expectDesk(url: string) {
  const page = await (await fetch(url)).text();
  const script = new URL(/\/assets\/[^"]+\.js/.exec(page)![0] + new URL(url).search, url);
  expect((await fetch(script)).status).toBe(200);
}

describe('the command', () => {
  it.each([
    ['npm pack', () => pack('.')],
    [
      'a git URL',
      () => `git+${pathToFileURL(path.resolve('.')).href}#${succeed('.', 'git', 'rev-parse', 'HEAD').trim()}`,
    ],
  ])('works outside the checkout, installed from %s', async (_, source) => {
    const folder = projectWith(source());
    const command = path.join(folder, 'node_modules/.bin/voldesk');
    const voldesk = (...args: string[]) => JSON.parse(succeed(folder, command, ...args, '--json'));
    const market = ['spx.csv', 'vix.csv', 'spx-closes.csv', 'rates.csv'].flatMap((name) => [
      '--market',
      name,
    ]);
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
  });
});

describe('npm start', () => {
  it('installs and builds a bare clone, and serves the desk where there is no window', async () => {
    const folder = scratchFolder();
    succeed('.', 'git', 'clone', '--quiet', '.', path.join(folder, 'clone'));
    // The runtime is named, and missing, so that nothing is downloaded.
    const bare = {
      ...env,
      WAYLAND_DISPLAY: '',
      VOLDESK_WORKSPACE: path.join(folder, 'workspace'),
      ELECTRON_OVERRIDE_DIST_PATH: folder,
    };
    for (const [DISPLAY, reason] of [
      ['', 'There is no display'],
      ['unused', "Electron's binary could not be downloaded"],
    ]) {
      const server = await startProgram(['npm', 'start'], {
        cwd: path.join(folder, 'clone'),
        env: { ...bare, DISPLAY },
        detached: true,
      });
      // To the whole group, as Ctrl-C would.
      onTestFinished(() => void process.kill(-server.pid, 'SIGINT'));
      await expectDesk(server.url);
      expect(await server.desk.markets.list()).toHaveLength(2);
      expect(server.errors()).toContain(`${reason}, so the desk is served to your browser instead.\n`);
      expect(server.errors().includes('Installing')).toBe(DISPLAY === '');
    }
  });
});
