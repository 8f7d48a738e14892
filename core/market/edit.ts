import { z } from 'zod';
import { Refusal } from '../refusal.ts';
import { type Chain, chainOf, type MarketData } from './data.ts';

const side = z.number().nonnegative().nullable().optional();

/** A change to one quote. Bid and ask are prices, or points where the chain is quoted in volatility. */
export const quoteEdit = z.object({
  underlying: z.string(),
  index: z.number().int().nonnegative(),
  bid: side,
  ask: side,
  excluded: z.boolean().optional(),
});
export type QuoteEdit = z.infer<typeof quoteEdit>;

function editChain(chain: Chain, { index, bid, ask, excluded }: QuoteEdit): Chain {
  const changed = <Quote>(quotes: Quote[], fields: Partial<Quote>): Quote[] => {
    const given = Object.entries(fields).filter(([, value]) => value !== undefined);
    return quotes.map((quote, at) => (at === index ? { ...quote, ...Object.fromEntries(given) } : quote));
  };
  return chain.quotedAs === 'prices'
    ? { ...chain, quotes: changed(chain.quotes, { bid, ask, excluded }) }
    : { ...chain, quotes: changed(chain.quotes, { bidVol: bid, askVol: ask, excluded }) };
}

/** The snapshot with one quote changed. The original is untouched, so undoing is dropping the edit. */
export function editQuote(data: MarketData, edit: QuoteEdit): MarketData {
  const target = chainOf(data, edit.underlying);
  if (target === undefined || edit.index >= target.quotes.length) {
    throw new Refusal(`This market has no such ${edit.underlying} quote. Open the market again.`, 'index');
  }
  return { ...data, chains: data.chains.map((chain) => (chain === target ? editChain(chain, edit) : chain)) };
}
