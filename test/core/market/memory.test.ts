import { expect, it, vi } from 'vitest';
import { buildMarket, buildRemembering } from '#core/market/build.ts';
import { editQuotes } from '#core/market/edit.ts';
import { LawMemory } from '#core/market/surface/memory.ts';
import { quoteGrid } from '#core/market/views/grid.ts';
import { snapshot } from './chains.ts';

it('refits after any edit to the digits of a fresh fit, and often keeps the earlier expiries', () => {
  const { data, quotes } = snapshot({ days: [30, 60, 91, 182] }, { rate: 0.04 });
  const memory = new LawMemory();
  const lawOf = vi.spyOn(memory, 'lawOf');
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
