import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { demoMarketFiles } from '#core/demo/market-files.ts';
import { describe, expect, it } from 'vitest';
import { voldesk } from '../support/command.ts';
import { openTestDesk, scratchFolder } from '../support/desk.ts';

const files = demoMarketFiles();

function inDemoFolder() {
  const cwd = scratchFolder();
  for (const name of ['spx.csv', 'vix.csv']) writeFileSync(path.join(cwd, name), files[name]);
  return {
    at: (name: string) => path.join(cwd, name),
    run: (line: string) => voldesk(line.split(' '), { cwd }),
  };
}

describe('voldesk calibrate', () => {
  it('writes a session that reruns, and a model that a day without VIX options can start from', async () => {
    const { at, run } = inDemoFolder();
    const full = run(
      'calibrate cont-kokholm --jumps double-exponential --market spx.csv --market vix.csv --days 14:120 --paths 2048 --out a.json --session s.json',
    );
    expect(full.stdout).toMatch(/alphaUp[^]*SPX expiry[^]*VIX expiry[^]*Basis[^]*Wrote a\.json/);
    expect(run('rerun s.json --json').json.same).toBe(true);

    const alone = 'calibrate cont-kokholm --market spx.csv --days 14:120 --paths 2048 --out b.json';
    expect(run(alone)).toMatchObject({ status: 1, stderr: expect.stringContaining('--lock-variance') });
    expect(existsSync(at('b.json'))).toBe(false);
    const saved = JSON.parse(readFileSync(at('a.json'), 'utf8'));
    const { json } = run(
      `${alone} --start a.json --lock-variance --lock rho --bound b=-0.05:0 --save --workspace desk --json`,
    );
    expect(json.file).toMatchObject({ lambda: saved.lambda, jumps: saved.jumps, rho: saved.rho });
    expect(json.file.intervals[0].b).toBe(-0.05);
    expect(await openTestDesk(at('desk')).desk.sessions.list()).toMatchObject([{ model: 'cont-kokholm' }]);
  });

  it.each([
    'sabr',
    'heston --jumps gaussian',
    'heston --bound rho=0:-1',
    'heston --lock xi=high',
    'heston --days soon',
  ])('takes "%s" as wrong usage', (usage) => {
    expect(inDemoFolder().run(`calibrate ${usage} --market spx.csv --out a.json`).status).toBe(2);
  });
});
