import { expect, test } from 'vitest';
import { markets } from '#electron/desk/collections/markets.ts';
import { CHAIN, CLOSES, fileOf } from '../core/formats/files.ts';
import { openTestDesk } from '../support/desk.ts';

test('files make a dated market, join one, and leave it whole when refused', async () => {
  const { desk, workspace } = openTestDesk();
  const [id] = await desk.imports.create({ files: [fileOf('chain.csv', CHAIN)] });
  await desk.imports.extend({ id, files: [fileOf('closes.csv', CLOSES)] });
  const saved = await workspace.of(markets).get(id);
  expect(saved).toMatchObject({
    name: 'SPX 2025-03-13',
    data: { date: '2025-03-13', closes: { SPX: { levels: [5861.57, 5954.5, 5849.72] } } },
  });

  const files = [fileOf('other.csv', CHAIN.replace('121.5', '121')), fileOf('notes.csv', 'Call the desk')];
  await expect(desk.imports.extend({ id, files })).rejects.toThrow('notes.csv');
  expect(await workspace.of(markets).get(id)).toEqual(saved);
});

test('a file of several days can make a market of each', async () => {
  const { desk } = openTestDesk();
  const file = fileOf('days.csv', CHAIN + CHAIN.replaceAll('2025-03-13', '2025-03-14'));
  await desk.imports.create({ files: [file], everyDay: true });
  await desk.imports.create({ files: [file], date: '2025-03-13' });
  expect((await desk.imports.targets()).map(({ name }) => name)).toEqual([
    'SPX 2025-03-13',
    'SPX 2025-03-14',
    'SPX 2025-03-13 (2)',
  ]);
});

test('a corrected mapping is remembered for the same headings, until it is forgotten', async () => {
  const { desk, folder } = openTestDesk();
  const file = fileOf('chain.csv', CHAIN.replace('Strike', 'Lvl'));
  const [first] = await desk.imports.preview({ file });
  expect(first.error).toContain('no strike column');
  const headings = [...first.table!.headings];
  await desk.imports.remember({ headings, kind: 'options', columns: { strike: 5 } });

  const later = openTestDesk(folder).desk;
  expect(await later.imports.preview({ file })).toMatchObject([
    { remembered: { columns: { strike: 5 } }, summary: { rows: 3 } },
  ]);
  expect((await later.imports.preview({ file: fileOf('closes.csv', CLOSES) }))[0].remembered).toBeUndefined();
  await later.imports.forget({ headings });
  expect(await later.imports.preview({ file })).toEqual([first]);
});
