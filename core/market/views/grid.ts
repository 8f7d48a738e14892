import { intrinsic, type OptionType } from '../../numerics/black.ts';
import { impliedVol } from '../../numerics/implied-vol.ts';
import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import { type Chain, chainOf } from '../data.ts';
import type { Smile } from '../market.ts';
import { timeValue } from '../quotes/clean.ts';
import type { Entry } from '../quotes/listing.ts';
import { QUOTE_STATUS } from '../quotes/status.ts';
import type { Expiry } from '../underlying.ts';
import type { QuoteCell, QuoteGridRow } from '../views.ts';
import { isBetween, smileOf } from './fitted.ts';

function toCell(
  entry: Entry,
  type: OptionType,
  chain: Chain,
  expiry: Expiry,
  smile: Smile | undefined,
): QuoteCell {
  const { index, strike, status } = entry;
  const { carry, listing } = expiry;
  const quote = chain.quotes[index];
  const priceOf = (vol: number | null): number | null =>
    vol && vol > 0 && carry ? carry.discount * timeValue(entry, vol, listing.years, carry) : null;
  const volOf = (price: number | null): number | null => {
    const vol =
      price && carry && impliedVol(type, price / carry.discount, carry.forward, strike, listing.years);
    return vol ? toPoints(vol) : null;
  };
  const sides =
    'type' in quote
      ? { bid: quote.bid, ask: quote.ask, bidVol: volOf(quote.bid), askVol: volOf(quote.ask) }
      : { bid: priceOf(entry.bid), ask: priceOf(entry.ask), bidVol: quote.bidVol, askVol: quote.askVol };
  const fit =
    smile && carry
      ? carry.discount *
        (carry.forward * smile.outOfTheMoney(Math.log(strike / carry.forward)) +
          intrinsic(type, carry.forward, strike))
      : null;
  const inside = fit !== null && sides.ask ? isBetween(fit, sides.bid ?? 0, sides.ask) : null;
  return {
    index,
    ...sides,
    fit,
    inside,
    status,
    reason: QUOTE_STATUS[status],
    edited: quote.loaded !== undefined,
  };
}

/** An expiry's quotes by rising strike, with the call and the put of a strike side by side. */
export function expiryRows(market: QuotedMarket, expiry: Expiry): QuoteGridRow[] {
  const { underlying } = market;
  const { listing, carry } = expiry;
  const chain = chainOf(market.data, underlying);
  if (!chain) return [];
  const smile = smileOf(market, expiry);
  const rows: QuoteGridRow[] = [];
  let strikeRows: QuoteGridRow[] = [];
  // The file's order, not the cleaning's, so that a row stays in its place when its quote is edited.
  for (const entry of [...listing.entries].sort((a, b) => a.strike - b.strike || a.index - b.index)) {
    const { strike } = entry;
    const type = entry.type ?? (strike < (carry?.forward ?? listing.statedForward ?? 0) ? 'put' : 'call');
    if (strikeRows[0]?.strike !== strike) strikeRows = [];
    let row = strikeRows.find((candidate) => candidate[type] === null);
    if (!row) {
      row = {
        id: [underlying, listing.expiry, listing.settlement, strike, strikeRows.length].join(' '),
        underlying,
        expiry: listing.expiry,
        settlement: listing.settlement,
        quotedAs: chain.quotedAs,
        strike,
        fitVol: smile && carry ? toPoints(smile.vol(Math.log(strike / carry.forward))) : null,
        call: null,
        put: null,
      };
      strikeRows.push(row);
      rows.push(row);
    }
    row[type] = toCell(entry, type, chain, expiry, smile);
  }
  return rows;
}

export const quoteGrid = (market: QuotedMarket): QuoteGridRow[] =>
  market.expiries().flatMap((expiry) => expiryRows(market, expiry));
