import { execFileSync } from 'node:child_process';
import { fitHeston } from '#core/calibration/heston/fit.ts';
import { selectQuotes } from '#core/calibration/quotes.ts';
import { calibrationSettings } from '#core/calibration/settings.ts';
import { buildMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import type { Trade } from '#core/products/trade.ts';
import { inline } from '#core/run.ts';
import { productLine } from '../core/pricing/line.ts';
import { fitQuotes } from './fitting.ts';
import { benchMarket, duration, HESTON, onPool, type Row, timed } from './measure.ts';
import { STRADDLE, unitMarket } from './pricing.ts';

/** "About ten times" allows this much. */
const MOST_GROWTH = 13;
const BOOK_PATHS = 512;
const MEGABYTES = { book: 1000, joint: 1500 };

/** Every product, from one month to two years, with strikes that vary. */
function mixedBook(data: MarketData, count: number, withModel: boolean) {
  const spot = buildMarket(data).spot();
  const needsModel = (id: string) => id === 'cliquet' || id === 'endingTimer';
  const trades = [];
  for (let i = 0; trades.length < count; i++) {
    const line = productLine(data.date, spot * (0.97 + (i % 7) / 100), 30 + ((i * 137) % 700), 17 + (i % 9));
    trades.push(
      ...line
        .filter(({ id }) => withModel || !needsModel(id))
        .map((trade) => ({ ...trade, id: `${trade.id} ${i}` })),
    );
  }
  return trades.slice(0, count) as Trade[];
}

async function bookInput(count: number, withModel: boolean) {
  const data = await benchMarket();
  return {
    data,
    trades: mixedBook(data, count, withModel),
    options: withModel ? { model: HESTON, paths: BOOK_PATHS } : {},
  };
}

function price(input: Awaited<ReturnType<typeof bookInput>>) {
  return onPool(undefined, async (jobs) => {
    await jobs.pricing.price({
      ...input,
      trades: input.trades.slice(0, 20),
      options: { ...input.options, paths: 8192 },
    });
    const { ms, output } = await timed({ runs: 1, warmUps: 0 }, () => jobs.pricing.price(input));
    return { ms, refused: output.filter((result) => 'error' in result).length };
  });
}

type BookJob = 'value' | 'exposures' | 'scenarios';

async function onBook(job: BookJob, count: number, withModel = false) {
  const input = await bookInput(count, withModel);
  return onPool(undefined, async (jobs) => {
    await jobs.book.value({ ...input, trades: input.trades.slice(0, 130) });
    const { ms, output } = await timed({ runs: 1, warmUps: 0 }, async () => {
      if (job === 'value') return (await jobs.book.value(input)).totals[0].leftOut;
      return (await jobs.book[job](input))[0].leftOut.length;
    });
    return { ms, refused: output };
  });
}

/** Work that runs in a process of its own, so that its peak memory can be read. */
export const APART = {
  paths: (paths: number) =>
    price({ data: unitMarket(), trades: [STRADDLE], options: { model: HESTON, greeks: false, paths } }),
  book: (count: number) => onBook('value', count),
  simulatedBook: (count: number) => onBook('value', count, true),
  exposures: (count: number) => onBook('exposures', count),
  scenarios: (count: number) => onBook('scenarios', count),
  async joint() {
    const input = { data: await benchMarket(), settings: calibrationSettings.parse({ model: 'joint' }) };
    await onPool(undefined, (jobs) => jobs.sessions.calibrate(input));
    return {};
  },
};

function apart(work: keyof typeof APART, size = 0): { ms: number; refused: number; megabytes: number } {
  return JSON.parse(
    execFileSync(process.execPath, [process.argv[1], '--apart', work, `${size}`], { encoding: 'utf8' }),
  );
}

const growth = (work: string, small: { ms: number }, large: { ms: number }): Row => ({
  work,
  ours: `${duration(small.ms)}, then ${duration(large.ms)}`,
  result: `${(large.ms / small.ms).toFixed(1)} times as long`,
  target: 'about 10 at most',
  met: large.ms / small.ms <= MOST_GROWTH,
});

const memory = (work: string, megabytes: number, most: number, note = ''): Row => ({
  work,
  ours: `${megabytes} MB${note}`,
  target: `under ${most} MB`,
  met: megabytes < most,
});

async function quoteRows(data: MarketData, runs: number): Promise<Row[]> {
  const market = buildMarket(data);
  const settings = calibrationSettings.parse({ model: 'heston' });
  const all = selectQuotes(market, settings);
  const tenth = {
    ...all,
    index: all.index.map((slice) => ({ ...slice, quotes: slice.quotes.filter((_, i) => i % 10 === 0) })),
  };
  const both = async (work: string, fit: (quotes: typeof all) => unknown) =>
    growth(
      work,
      await timed({ runs, warmUps: 5 }, () => fit(tenth)),
      await timed({ runs, warmUps: 5 }, () => fit(all)),
    );
  return [
    await both('Surface: a tenth of the quotes, then all', ({ index }) => fitQuotes(index)),
    await both('Heston calibration: a tenth of the quotes, then all', (quotes) =>
      fitHeston({ market, settings, quotes }, inline),
    ),
  ];
}

export async function scaleRows(data: MarketData, runs: number): Promise<Row[]> {
  const [few, many] = [apart('paths', 131_072), apart('paths', 1_310_720)];
  return [
    ...(await quoteRows(data, runs)),
    growth('Simulation: 131,072 paths, then ten times as many', few, many),
    {
      work: 'Peak memory of those two',
      ours: `${few.megabytes} MB, then ${many.megabytes} MB`,
      target: 'constant, within a quarter',
      met: many.megabytes < 1.25 * few.megabytes,
    },
    memory('Peak memory of a joint calibration', apart('joint').megabytes, MEGABYTES.joint),
  ];
}

/** From a cancel in mid-simulation until the same pool has priced something else. */
async function cancelRow(): Promise<Row> {
  const input = await bookInput(2000, true);
  return onPool(undefined, async (jobs) => {
    const stop = new AbortController();
    let cancelledAt = NaN;
    const onProgress = ({ fraction }: { fraction: number }) => {
      if (fraction === 0 || stop.signal.aborted) return;
      cancelledAt = performance.now();
      stop.abort();
    };
    await jobs.book
      .value({ ...input, options: { model: HESTON } }, { signal: stop.signal, onProgress })
      .catch(() => undefined);
    await jobs.pricing.price({
      data: unitMarket(),
      trades: [STRADDLE],
      options: { model: HESTON, quick: true },
    });
    return {
      work: 'From cancelling a book to the next price',
      ours: duration(performance.now() - cancelledAt),
    };
  });
}

export async function bookRows(): Promise<Row[]> {
  const books = [
    ['book', 'from the smiles'],
    ['simulatedBook', `under Heston on ${BOOK_PATHS} paths`],
  ] as const;
  const rows = books.flatMap(([work, how]) => {
    const [small, large] = [apart(work, 1000), apart(work, 10_000)];
    return [
      growth(`Mixed book with Greeks, ${how}: 1,000 trades, then 10,000`, small, large),
      memory('Peak memory of those 10,000', large.megabytes, MEGABYTES.book, `; ${large.refused} refused`),
    ];
  });
  const risk = (['exposures', 'scenarios'] as const).map((work): Row => {
    const { ms, megabytes, refused } = apart(work, 1000);
    const what = work === 'exposures' ? 'Vega by expiry, skew and the net strip' : 'Grid, shocks and replays';
    return { work: `${what} of 1,000 trades`, ours: `${duration(ms)}, ${megabytes} MB; ${refused} left out` };
  });
  return [...rows, ...risk, await cancelRow()];
}
