import * as z from 'zod';
import { isoDate, timeOfDay } from '../time/date.ts';
import { settlement } from '../time/moment.ts';

const level = z.number().positive();
/** Null where the file has no value; zero is a quoted zero. */
const side = z.number().nullable();

const listing = {
  expiry: isoDate,
  settlement,
  strike: level,
  /** Set when the user leaves the quote out of the fit. */
  excluded: z.boolean().optional(),
  /** The file's bid and ask, kept while the user's own stand in their place. */
  loaded: z.object({ bid: side, ask: side }).optional(),
};

export const priceQuote = z.object({
  ...listing,
  type: z.enum(['call', 'put']),
  root: z.string().optional(),
  bid: side,
  ask: side,
});
export type PriceQuote = z.infer<typeof priceQuote>;

export const volQuote = z.object({
  ...listing,
  /** In volatility points. */
  bidVol: side,
  askVol: side,
  forward: level.optional(),
  /** The file's own time to expiry, with which its volatilities turn into prices. */
  years: z.number().optional(),
});
export type VolQuote = z.infer<typeof volQuote>;

const chainTerms = {
  underlying: z.string(),
  spot: level.optional(),
  exercise: z.enum(['european', 'american']),
};

export const chain = z.discriminatedUnion('quotedAs', [
  z.object({ ...chainTerms, quotedAs: z.literal('prices'), quotes: z.array(priceQuote) }),
  z.object({ ...chainTerms, quotedAs: z.literal('vols'), quotes: z.array(volQuote) }),
]);
export type Chain = z.infer<typeof chain>;

/** Oldest first, one level a date. */
export const closes = z.object({ dates: z.array(isoDate), levels: z.array(level) });
export type Closes = z.infer<typeof closes>;

/** Marks that override what the chains imply. Volatilities are points; rates are continuous decimals. */
export const marks = z.object({
  spot: level.optional(),
  rate: z.union([z.number(), z.record(isoDate, z.number())]).optional(),
  dividendYield: z.number().optional(),
  flatVol: level.optional(),
  vixFutures: z.record(isoDate, level).optional(),
  /** Quoted variance swap strikes by maturity, marked over the strip. */
  varianceSwaps: z.record(isoDate, level).optional(),
});

/** One dated snapshot as the files gave it: plain data, to store or to send to a worker. */
export const marketData = marks.extend({
  date: isoDate,
  time: timeOfDay.optional(),
  /** The main index: what the marks describe, and what a trade with no underlying is written on. */
  underlying: z.string(),
  chains: z.array(chain),
  closes: z.record(z.string(), closes),
  /** `chains` lists the underlyings whose options a file gave. */
  sources: z.array(
    z.object({ file: z.string(), sha256: z.string(), chains: z.array(z.string()).optional() }),
  ),
  synthetic: z.boolean(),
  warnings: z.array(z.string()),
});
export type MarketData = z.infer<typeof marketData>;

/** A snapshot holds at most one chain for each symbol. */
export const chainOf = (data: MarketData, symbol: string): Chain | undefined =>
  data.chains.find(({ underlying }) => underlying === symbol);

/** The main index, then every other symbol with a chain, the VIX apart. */
export const underlyingsOf = ({ underlying, chains }: MarketData): string[] => [
  ...new Set([underlying, ...chains.map((chain) => chain.underlying).filter((symbol) => symbol !== 'VIX')]),
];
