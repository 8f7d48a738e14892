import { expect, it, vi } from 'vitest';
import { buildMarket, buildRemembering } from '#core/market/build.ts';
import { pooledDiscount } from '#core/market/curves.ts';
import type { MarketData } from '#core/market/data.ts';
import { editQuotes } from '#core/market/edit.ts';
import { MarketMemory } from '#core/market/memory.ts';
import { quoteGrid } from '#core/market/views/grid.ts';
import { marketOverview } from '#core/market/views/overview.ts';
import { snapshot } from './chains.ts';

it('refits after any edit to the digits of a fresh fit, and often keeps the earlier expiries', () => {
  const { data, quotes } = snapshot({ days: [30, 60, 91, 182] }, { rate: 0.04 });
  const memory = new MarketMemory();
  const lawOf = vi.spyOn(memory.surface.laws, 'of');
  const kept = [];
  for (let index = 5; index < quotes.length; index += 23) {
    buildRemembering(data, memory).surface();
    const edited = editQuotes(data, [{ underlying: 'SPX', index, ask: 1.02 * quotes[index].ask! }]).data;
    expect(quoteGrid(buildRemembering(edited, memory))).toEqual(quoteGrid(buildMarket(edited)));
    const laws = lawOf.mock.results.slice(-8).map(({ value }) => value);
    kept.push([0, 1, 2, 3].filter((i) => laws[i] === laws[i + 4]).length);
  }
  expect(kept).toEqual(expect.arrayContaining([0, 3]));
});

it('cleans again only the expiry that was edited', () => {
  const { data } = snapshot({}, { rate: 0.04 });
  const memory = new MarketMemory();
  const before = buildRemembering(data, memory).expiries();
  const edited = editQuotes(data, [{ underlying: 'SPX', index: 200, excluded: true }]).data;
  const after = buildRemembering(edited, memory).expiries();
  expect(after.map((expiry, i) => expiry === before[i])).toEqual([true, false, true]);
});

it('keeps nothing that a change to the rest of the snapshot outdates', () => {
  const { data, quotes } = snapshot();
  const [chain] = data.chains;
  const withQuotes = (kept: typeof quotes) => ({ chains: [{ ...chain, quotes: kept } as typeof chain] });
  const changes: Partial<MarketData>[] = [
    { rate: 0.06 },
    { date: '2025-03-04' },
    { time: '10:00' },
    { chains: [{ ...chain, exercise: 'american' }] },
    withQuotes(quotes.toReversed()),
    withQuotes(quotes.slice(1)),
    withQuotes([...quotes, { ...quotes[100], strike: 100.5 }]),
    editQuotes(data, [{ underlying: 'SPX', index: 104, ask: 1.5 * quotes[104].ask! }]).data,
  ];
  const memory = new MarketMemory();
  for (const change of changes) {
    buildRemembering(data, memory).surface();
    const [remembered, fresh] = [
      buildRemembering({ ...data, ...change }, memory),
      buildMarket({ ...data, ...change }),
    ];
    expect(quoteGrid(remembered)).toEqual(quoteGrid(fresh));
    expect(marketOverview(remembered)).toEqual(marketOverview(fresh));
  }
});

it.each([1e-8, 1e-6, 1e-4, 1e-2])('rounds a rate from parity by far less than its error of %d', (error) => {
  const rate = 0.0412345678912;
  // The mean under a normal prior of no rate, give or take 5%.
  const unrounded = rate / (1 + (error / 0.05) ** 2);
  const found = -Math.log(pooledDiscount([{ years: 1, rate, error }]).discount(1));
  expect(Math.abs(found - unrounded)).toBeLessThan(Math.min(error / 100, 5e-6));
});

it('leaves the rate from parity as it was after a slight edit', () => {
  const { data, quotes } = snapshot();
  const edit = { underlying: 'SPX', index: 104, ask: quotes[104].ask! + 1e-5 };
  expect(buildMarket(editQuotes(data, [edit]).data).discount(0.25)).toBe(buildMarket(data).discount(0.25));
});
