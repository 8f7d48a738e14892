import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { demoMarketFiles } from '#core/demo/market-files.ts';
import { voldesk } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';

const swap = {
  product: 'variance-swap',
  maturity: '2026-03-03',
  observation: 'continuous',
  strike: 16,
  vegaNotional: 100_000,
};

function run(trades: object[], line: string) {
  const cwd = scratchFolder();
  const files = {
    'trades.json': JSON.stringify(trades),
    'flat.json': JSON.stringify({ date: '2025-03-03', spot: 5000, rate: 0, dividendYield: 0, flatVol: 17 }),
    'utf16.json': Buffer.from(
      '\ufeff{"model": "heston", "v0": 0.09, "kappa": 1, "theta": 0.09, "xi": 0.4, "rho": 0,}\r\n',
      'utf16le',
    ),
    'spx.csv': demoMarketFiles()['spx.csv'],
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, name), text);
  return voldesk(`price trades.json ${line}`.split(' '), { cwd });
}

describe('voldesk price', () => {
  it('keeps the order of the trades, and prices the rest when one is refused', () => {
    const trades = [
      { ...swap, id: 'bad', strike: -1 },
      { ...swap, id: 'good' },
    ];
    const { status, json, stderr } = run(trades, '--market flat.json --json');
    expect(json.results).toMatchObject([
      { id: 'bad', error: expect.stringMatching(/strike/) },
      {
        id: 'good',
        method: 'replication',
        presentValue: expect.closeTo(103_125, 6),
        greeks: { vega: expect.closeTo(106_250, 4) },
      },
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/trades\.json, trade bad: /)]);
  });

  it('prints the working, the hedge and the bid and ask for people', () => {
    const { status, stdout } = run([{ ...swap, id: 'V' }], '--market spx.csv --explain --hedge --no-greeks');
    expect(stdout).toMatch(
      /Fair strike[^]*Discount factor[^]*sell +\d+ +SPX put[^]*Fair strike [\d.]+ bid, [\d.]+ ask/,
    );
    expect([status, stdout.includes('Delta')]).toEqual([0, false]);
  });

  it('reads a model as Windows saves it', () => {
    const { json } = run([{ ...swap, id: 'V' }], '--market flat.json --model utf16.json --json');
    expect(json.results[0].fairStrike).toBeCloseTo(30, 9);
  });

  it('names the remedy for a file that is no model', () => {
    const { status, stderr } = run([{ ...swap, id: 'V' }], '--market flat.json --model spx.csv');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/spx\.csv is not JSON.*calibrate/)]);
  });
});
