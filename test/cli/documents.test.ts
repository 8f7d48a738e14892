import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { PRODUCT_NAMES, PRODUCTS } from '#core/products/trade.ts';
import { VERSION } from '#electron/desk/version.ts';
import { readSheet } from '../../renderer/pricer/sheet/read.ts';
import { newSheet } from '../../renderer/pricer/sheet/sheet.ts';
import { voldesk } from '../support/command.ts';
import { openTestDesk, scratchFolder } from '../support/desk.ts';
import { pdfText } from '../support/pdf.ts';

const MARKET = {
  date: '2025-03-03',
  underlying: 'SPX',
  spot: 5000,
  rate: 0.04,
  dividendYield: 0.01,
  flatVol: 20,
};
const SWAP = { id: 'swap', product: 'variance-swap', maturity: '2025-09-03', strike: 20, vegaNotional: 1e5 };

function folderWith(trades: unknown) {
  const cwd = scratchFolder();
  const write = (name: string, text: string) => writeFileSync(path.join(cwd, name), text);
  write('trades.json', JSON.stringify(trades));
  write('market.json', JSON.stringify(MARKET));
  const run = (command: string, ...flags: string[]) =>
    voldesk([command, 'trades.json', '--market', 'market.json', ...flags, '--workspace', 'desk', '--json'], {
      cwd,
    });
  const bytes = (name: string) => readFileSync(path.join(cwd, name));
  return { cwd, write, run, bytes, text: (name: string) => pdfText(bytes(name)) };
}

describe('term-sheet and report', () => {
  it.each([
    ['term-sheet', ['Terms', 'Payoff', 'Amount =', 'Scenarios', 'Schedule']],
    ['report', ['Inputs', 'Method', 'Working', 'Fixings', 'Warnings', `voldesk ${VERSION}`]],
  ])('%s writes every product', async (command, parts) => {
    const { run, text } = folderWith(PRODUCTS.map((product) => readSheet(newSheet(product), MARKET).trade));
    const { status, json } = run(command, '--out', 'out');
    expect(status).toBe(0);
    for (const [index, product] of PRODUCTS.entries()) {
      const said = await text(json.documents[index].file);
      for (const part of [PRODUCT_NAMES[product], ...parts]) expect(said).toContain(part);
      expect(said).not.toMatch(/NaN|undefined|Infinity|\[U\+|--model/);
    }
  });

  it('reports the hashes of the files, the fixings, the model and the firm in the settings', async () => {
    const { cwd, write, run, bytes, text } = folderWith({ ...SWAP, start: '2025-02-27' });
    write('spx.csv', 'Date,Close\n2025-02-27,4900\n2025-02-28,4949\n2025-03-03,5000\n');
    write(
      'model.json',
      JSON.stringify({ model: 'heston', v0: 0.04, kappa: 1.15, theta: 0.04, xi: 0.39, rho: -0.64 }),
    );
    await openTestDesk(path.join(cwd, 'desk')).desk.settings.update({ firmName: 'Example Bank' });
    expect(run('report', '--market', 'spx.csv', '--model', 'model.json', '--out', 'a.pdf').status).toBe(0);
    const said = await text('a.pdf');
    for (const file of ['trades.json', 'market.json', 'spx.csv', 'model.json']) {
      expect(said).toContain(`${file} ${createHash('sha256').update(bytes(file)).digest('hex')}`);
    }
    // A rise of 1% is a volatility of 100 ln 1.01 × √252.
    for (const part of ['Example Bank', '28 Feb 2025 4,949.00 +1.0000 15.796', 'kappa 1.15'])
      expect(said).toContain(part);
  });

  it('keeps text as typed, says which characters it cannot set, and gives the same bytes again', async () => {
    const { run, bytes, text } = folderWith({
      ...SWAP,
      id: '=1+1 <b>x_{2}</b>',
      counterparty: 'Łódź Ελλάς Банк 東京カナ 한',
    });
    const [{ warnings }] = run('term-sheet', '--out', 'a.pdf').json.documents;
    const said = await text('a.pdf');
    for (const part of ['=1+1 <b>x_{2}</b>', 'Łódź Ελλάς Банк 東京カナ', '[U+D55C]'])
      expect(said).toContain(part);
    expect(warnings).toContainEqual(expect.stringContaining('lack 한'));
    run('term-sheet', '--out', 'b.pdf');
    expect(bytes('b.pdf').equals(bytes('a.pdf'))).toBe(true);
  });

  it('gives each trade a file of its own inside the folder, and goes on past a refused one', () => {
    const { cwd, run } = folderWith([
      { ...SWAP, id: '../a' },
      { ...SWAP, id: 'late', start: '2025-01-06' },
      { ...SWAP, id: 'A' },
    ]);
    const { status, stderr } = run('report', '--out', 'out');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/trade late: .*no close/)]);
    expect(readdirSync(path.join(cwd, 'out')).sort()).toEqual(['A-report-2.pdf', 'a-report.pdf']);
    expect(run('report', '--out', 'one.pdf').stderr).toMatch(/holds 3 trades.*--id/);
    expect(run('report', '--out', 'one.pdf', '--id', 'A').json.documents).toMatchObject([
      { id: 'A', file: 'one.pdf' },
    ]);
  });
});
