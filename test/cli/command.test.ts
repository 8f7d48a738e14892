import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import * as z from 'zod';
import { voldesk } from '../support/command.ts';

const cwd = mkdtempSync(path.join(tmpdir(), 'voldesk-command-'));
const file = (name: string) => path.join(cwd, name);
const run = (line: string, env = {}) => voldesk(line.split(' '), { cwd, env: { ...process.env, ...env } });
run('demo .');
afterAll(() => rmSync(cwd, { recursive: true }));

const MARKET = '--market spx.csv --market vix.csv --market spx-closes.csv --market rates.csv';
const HESTON = { model: 'heston', v0: 0.04, kappa: 1, theta: 0.04, xi: 0.4, rho: -0.6 };

describe('the command', () => {
  it.each(['prise', 'fit', 'fit --market spx.csv --date 4.3.2025', 'fit --market spx.csv --threads 0'])(
    'exits with 2 on the wrong usage "%s"',
    (line) =>
      expect(run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--help') }),
  );

  it('exits with 1 and one sentence on a file that is missing or past the limit', () => {
    const refusal = (sentence: RegExp) => ({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(sentence),
    });
    expect(run('fit --market none.csv')).toMatchObject(
      refusal(/^voldesk: none.csv cannot be read: .*Check the path\.\n$/),
    );
    writeFileSync(file('huge.csv'), '');
    truncateSync(file('huge.csv'), 2 ** 29);
    expect(run('fit --market huge.csv')).toMatchObject(
      refusal(/^voldesk: huge.csv is over the limit of 256 MB.*\n$/),
    );
  });

  it.each([
    'import spx.csv rates.csv trades.json',
    'fit MARKET',
    'vix MARKET',
    'price trades.json MARKET --no-greeks',
    'price trades.json MARKET --no-greeks --model heston.json --paths 8192 --json',
  ])('prints the same in any time zone and locale, on any number of threads: %s', (line) => {
    writeFileSync(file('heston.json'), JSON.stringify(HESTON));
    // A day ahead with decimal commas and a dotless i, and a day behind with other digits.
    const [east, west] = [
      { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8', VOLDESK_THREADS: '1' },
      { TZ: 'Pacific/Pago_Pago', LC_ALL: 'ar_EG.UTF-8', VOLDESK_THREADS: '3' },
    ].map((place) => run(line.replace('MARKET', MARKET), place));
    expect(east.status, east.stderr).toBe(0);
    expect(west).toEqual(east);
  });
});

describe('fit and vix', () => {
  it('print the figures of their JSON in their tables', () => {
    const { expiries, futures } = run(`fit ${MARKET} --json`).json;
    const text = run(`fit ${MARKET}`).stdout;
    expect(text).toMatch(new RegExp(`2025-06-20 AM .* ${expiries[9].varianceSwap.toFixed(2)} `));
    expect(text).toMatch(new RegExp(`2025-04-16 +${futures[1].future.toFixed(2)} +parity`));
    const { index, days } = run(`vix ${MARKET} --tenor 3m --json`).json;
    expect(run(`vix ${MARKET} --tenor ${days}`).stdout).toContain(
      `93-day volatility index of SPX on 2025-03-04: ${index.toFixed(2)}`,
    );
  });

  it('refuse a market with no options, and an unknown tenor', () => {
    expect(run('fit --market spx-closes.csv')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no SPX options'),
    });
    expect(run('vix --market spx.csv --tenor soon')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('9d, 30d'),
    });
  });
});

describe('demo', () => {
  it('runs again in its own folder, but overwrites no other file', () => {
    expect(run('demo again').status).toBe(0);
    expect(run('demo again').status).toBe(0);
    writeFileSync(file('again/spx.csv'), 'my own quotes');
    expect(run('demo again')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('nothing was written'),
    });
    expect(readFileSync(file('again/spx.csv'), 'utf8')).toBe('my own quotes');
  });
});

describe('schema', () => {
  it.each([
    [
      'trades',
      JSON.parse(readFileSync(file('trades.json'), 'utf8')),
      [{ id: 'a', product: 'variance-swap' }],
    ],
    ['market', { date: '2025-03-03', spot: 5000, rate: { '2026-01-02': 0.04 } }, { spot: -1 }],
    ['model', HESTON, { model: 'heston' }],
  ])('of %s passes a sound file and fails an unsound one', (format, sound, unsound) => {
    const schema = z.fromJSONSchema(run(`schema ${format} --json`).json);
    expect([sound, unsound].map((value) => schema.safeParse(value).success)).toEqual([true, false]);
  });
});
