import * as z from 'zod';
import { Refusal } from '../refusal.ts';
import { type Chain, chainOf, type MarketData, type PriceQuote, type VolQuote } from './data.ts';

const side = z.number().max(1e12).nullable().optional();

/** A change to one quote. Bid and ask are prices, or points where the chain is quoted in volatility. */
export const quoteEdit = z.object({
  underlying: z.string(),
  index: z.number().int().nonnegative(),
  bid: side,
  ask: side,
  excluded: z.boolean().optional(),
  /** Goes back to the quote as the file had it, before anything else in this edit. */
  restore: z.boolean().optional(),
});
export type QuoteEdit = z.infer<typeof quoteEdit>;

type Quote = PriceQuote | VolQuote;
type Sides = NonNullable<Quote['loaded']>;

const sidesOf = (quote: Quote): Sides =>
  'type' in quote ? { bid: quote.bid, ask: quote.ask } : { bid: quote.bidVol, ask: quote.askVol };

function editQuote(quote: Quote, edit: QuoteEdit): Quote {
  const { loaded = sidesOf(quote), excluded: wasExcluded, ...terms } = quote;
  const before = edit.restore ? loaded : sidesOf(quote);
  const { bid = before.bid, ask = before.ask, excluded = wasExcluded && !edit.restore } = edit;
  if (((bid ?? 0) < 0 && bid !== loaded.bid) || ((ask ?? 0) < 0 && ask !== loaded.ask)) {
    throw new Refusal('A bid or an ask cannot be negative. Give zero or more, or leave it empty.');
  }
  return {
    ...('type' in terms ? { ...terms, bid, ask } : { ...terms, bidVol: bid, askVol: ask }),
    ...(excluded && { excluded }),
    ...((bid !== loaded.bid || ask !== loaded.ask) && { loaded }),
  };
}

/** Quotes by underlying, and by their place in its chain. */
export type QuotePatch = Map<string, Map<number, Quote>>;

export function withQuotes(data: MarketData, patch: QuotePatch): MarketData {
  // An edit never changes the kind of a quote, so each chain keeps its own.
  const chains = data.chains.map((chain) => {
    const replaced = patch.get(chain.underlying);
    return replaced
      ? ({ ...chain, quotes: chain.quotes.map((quote, index) => replaced.get(index) ?? quote) } as Chain)
      : chain;
  });
  return { ...data, chains };
}

/** The snapshot after the edits, and the edits that undo them. The original is untouched. */
export function editQuotes(
  data: MarketData,
  edits: readonly QuoteEdit[],
): { data: MarketData; patch: QuotePatch; undo: QuoteEdit[] } {
  const patch: QuotePatch = new Map();
  const undo = edits.map((edit) => {
    const { underlying, index } = edit;
    const quote = patch.get(underlying)?.get(index) ?? chainOf(data, underlying)?.quotes.at(index);
    if (!quote)
      throw new Refusal(`This market has no such ${underlying} quote. Open the market again.`, 'index');
    patch.set(
      underlying,
      (patch.get(underlying) ?? new Map<number, Quote>()).set(index, editQuote(quote, edit)),
    );
    return { underlying, index, ...sidesOf(quote), excluded: quote.excluded ?? false };
  });
  return { data: withQuotes(data, patch), patch, undo: undo.reverse() };
}

/** The edits that bring back every quote as its file had it. */
export function restoringEdits({ chains }: MarketData): QuoteEdit[] {
  const edits: QuoteEdit[] = [];
  for (const { underlying, quotes } of chains) {
    quotes.forEach(({ loaded, excluded }, index) => {
      if (loaded || excluded) edits.push({ underlying, index, restore: true });
    });
  }
  return edits;
}

export const countEdited = (data: MarketData): number => restoringEdits(data).length;
