import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { voldesk } from '../support/command.ts';

const cwd = mkdtempSync(path.join(tmpdir(), 'voldesk-test-'));
const history = (line: string) => voldesk(['history', ...line.split(' ')], { cwd });
const CLOSES = '--market spx-closes.csv vix-closes.csv';

beforeAll(() => void voldesk(['demo', cwd]), 60_000);
afterAll(() => rmSync(cwd, { recursive: true }));

describe('voldesk history', { timeout: 60_000 }, () => {
  it('rolls the trades that it can, and refuses the others with status 1', () => {
    const terms = { maturity: '2025-04-03', strike: 20, vegaNotional: 1000 };
    const trades = [
      { id: '=1+1', product: 'variance-swap', ...terms },
      { id: 'later', product: 'forward-variance-option', type: 'call', ...terms },
      { id: 'odd', product: 'swaption' },
    ];
    writeFileSync(path.join(cwd, 'sheets.json'), JSON.stringify(trades));
    const { status, json, stderr } = history(
      `roll sheets.json ${CLOSES} --strike vix --out rolls.csv --json`,
    );
    expect(status).toBe(1);
    expect(json.results.map((result: object) => 'error' in result)).toEqual([false, true, true]);
    expect(stderr).toMatch(/trade later: .*\n.*trade odd: /);
    const lines = readFileSync(path.join(cwd, 'rolls.csv'), 'utf8').trim().split('\r\n');
    expect(lines).toHaveLength(json.results[0].rolls.length + 1);
    expect(lines[1]).toMatch(/^"'=1\+1",USD,2019-01-02,2019-02-01,.*,Synthetic$/);
    expect(lines[1]).toContain(`,${json.results[0].rolls[0].payoff},`);
  });

  it('hedges from daily chains, and from the first of them and the closes to the same end', () => {
    const rows = readFileSync(path.join(cwd, 'history/spx-daily.csv'), 'utf8').split('\n');
    writeFileSync(
      path.join(cwd, 'first.csv'),
      rows.filter((row, i) => i < 2 || row.includes('2025-01-31')).join('\n'),
    );
    const daily = history('hedge --market history/spx-daily.csv --json').json;
    const sparse = history('hedge --market first.csv spx-closes.csv trades.json --json').json;
    expect(sparse.final).toEqual(daily.final);
    expect(sparse.synthetic).toBe(true);
    expect(sparse.warnings).toEqual([
      expect.stringContaining('no usable quotes on 18 days'),
      expect.stringContaining('trades.json is not used'),
    ]);
  });

  it('simulates the same digits on any number of threads', () => {
    const on = (threads: number) => history(`simulate timer-option --paths 1500 --threads ${threads}`).stdout;
    const printed = on(1);
    expect(printed).toContain('Synthetic data: 1,500 paths');
    expect(on(3)).toBe(printed);
  });

  it.each([
    [`realised ${CLOSES} --window 1`, 2, 'from 2 to 2520'],
    [`roll trades.json ${CLOSES} --spread 1`, 2, '--spread needs --strike vix'],
    [`cone ${CLOSES} --out cone.pdf`, 2, '.csv or .xlsx'],
    ['simulate volatility-swap --rho -1', 2, 'from -0.95 to 0.95'],
    ['correlation --market spx-closes.csv', 1, 'no history of VIX'],
    ['hedge --market spx.csv', 1, 'No SPX expiry is followed to its end'],
  ])('%s exits with %d', (line, status, said) => {
    expect(history(line)).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(said) });
  });
});
