import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import readXlsxFile from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { voldesk } from '../support/command.ts';
import { scratchFolder } from '../support/desk.ts';

const swap = {
  product: 'variance-swap',
  start: '2025-03-03',
  maturity: '2025-06-20',
  strike: 20,
  vegaNotional: 100_000,
};

function run(trades: object[], line: string) {
  const cwd = scratchFolder();
  const files = {
    'trades.json': JSON.stringify(trades),
    'flat.json': JSON.stringify({ rate: 0, dividendYield: 0, flatVol: 20 }),
    'heston.json': JSON.stringify({ model: 'heston', v0: 0.09, kappa: 1, theta: 0.09, xi: 0.3, rho: 0 }),
    'spx.csv': 'Date,Close\n2025-02-28,5010\n2025-03-03,5000\n2025-03-04,4900\n',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(path.join(cwd, name), text);
  const result = voldesk(`risk trades.json --market flat.json spx.csv ${line}`.trim().split(' '), { cwd });
  return { ...result, file: (name: string) => path.join(cwd, name) };
}

describe('voldesk risk', () => {
  it('explains the change from another day of the same files', () => {
    const { status, json } = run(
      [{ ...swap, id: 'A' }],
      '--previous-date 2025-03-03 --spots -10,0 --vols 0 --json',
    );
    // 76 returns are scheduled.
    const perVariance = (2500 * 10_000 * 252) / 76;
    expect(status).toBe(0);
    expect(json.change.totals[0].realised).toBeCloseTo(perVariance * Math.log(0.98) ** 2, 2);
    expect(json.scenarios[0].grid.changes).toEqual([
      [expect.closeTo(perVariance * Math.log(0.9) ** 2, 2), 0],
    ]);
  });

  it('names what is left out, totals the rest, and exits with 1', () => {
    const trades = [
      { ...swap, id: 'unread', strike: -1 },
      { ...swap, id: 'unpriced', start: '2025-01-02' },
      { ...swap, id: 'undated', start: undefined },
      { ...swap, id: 'good' },
    ];
    const { status, stdout, stderr } = run(trades, '--previous-date 2025-03-03');
    expect(status).toBe(1);
    expect(stdout).toMatch(/^unread .*left out\nunpriced .*left out$/m);
    expect(stdout).toMatch(/^USD +2 +1 /m);
    expect(stderr).toContain('trades.json, trade unread: The field strike');
    expect(stderr).toContain('trade unpriced: SPX has no close');
    expect(stderr).toContain('trade undated, left out of the change: The trade has no start');
  });

  it('exports numbers as numbers and text as text', async () => {
    const trades = [{ ...swap, id: '=1+1' }];
    const { json, file } = run(trades, '--out risk.xlsx --json');
    const sheets = await readXlsxFile(file('risk.xlsx'));
    const [heading, row] = sheets[0].data;
    expect(sheets.map(({ sheet }) => sheet)).toEqual(
      expect.arrayContaining(['Trades', 'Totals', 'Grid', 'Notes']),
    );
    expect([row[0], row[heading.indexOf('Present value')], row[heading.indexOf('Maturity')]]).toEqual([
      '=1+1',
      json.results[0].presentValue,
      new Date('2025-06-20'),
    ]);
    const asCsv = run(trades, '--out risk.csv');
    expect(readFileSync(asCsv.file('risk.csv'), 'utf8')).toContain(`"'=1+1",variance-swap`);
    expect(readFileSync(asCsv.file('risk-totals.csv'), 'utf8')).toContain(
      `USD,1,0,${json.totals[0].presentValue},`,
    );
  });

  it('values under a model', () => {
    const { json } = run(
      [{ ...swap, id: 'A', start: '2025-03-04' }],
      '--model heston.json --no-scenarios --json',
    );
    expect(json.results[0]).toMatchObject({
      method: 'model',
      fairStrike: expect.closeTo(30 * Math.sqrt((108 / 365) * (252 / 75)), 1),
    });
    expect(json.scenarios).toBeUndefined();
  });

  it('gives the same digits on any number of threads', () => {
    const trades = Array.from({ length: 150 }, (_, i) => ({ ...swap, id: `T${i}`, strike: 15 + i / 10 }));
    const [one, three] = [1, 3].map((threads) =>
      run(trades, `--previous-date 2025-03-03 --json --threads ${threads}`),
    );
    expect(one.json.change.totals[0].explained).toBe(150);
    expect(three.stdout).toBe(one.stdout);
  });

  it.each([
    ['--out risk.pdf', 2, 'ends in .csv or .xlsx'],
    ['--spots -100', 2, 'from -90 to 200'],
    ['--date 2025-03-03 --previous-date 2025-03-04', 1, 'is later than'],
    ['--out trades.json/risk.csv', 1, 'risk.csv'],
  ])('refuses %s', (line, status, message) => {
    expect(run([{ ...swap, id: 'A' }], line)).toMatchObject({
      status,
      stderr: expect.stringContaining(message),
    });
  });
});
