import { Refusal, unlessRefused } from '../../refusal.ts';
import { addMonths, type IsoDate } from '../../time/date.ts';
import { VIX_DAYS } from '../../time/expiries.ts';
import { DAYS_PER_YEAR, yearsUntil } from '../../time/moment.ts';
import { toPoints } from '../../units.ts';
import type { QuotedMarket } from '../build.ts';
import { underlyingsOf } from '../data.ts';
import { countEdited } from '../edit.ts';
import { attempt } from '../lazy.ts';
import { QUOTE_STATUS, type QuoteStatus } from '../quotes/status.ts';
import { VIX } from '../underlying.ts';
import type { FuturePoint, MarketOverview, TermPoint } from '../views.ts';
import { annualised, summariseExpiry, surfaceOf } from './fitted.ts';

/** Where no options are listed. */
const STANDARD_MONTHS = [1, 2, 3, 6, 9, 12, 18, 24];

/** The dates that a term structure shows: each fitted expiry, the PM one of two, and each mark's maturity. */
export function termDates(market: QuotedMarket): { date: IsoDate; years: number }[] {
  const listed = market.slices().map(({ expiry, years }) => [expiry, years] as const);
  const marked =
    market.underlying === market.data.underlying ? Object.keys(market.data.varianceSwaps ?? {}) : [];
  const standard = listed.length > 0 ? [] : STANDARD_MONTHS.map((months) => addMonths(market.date, months));
  const others = [...marked, ...standard].map((date) => [date, yearsUntil(market, date)] as const);
  return [...new Map([...listed, ...others])]
    .map(([date, years]) => ({ date, years }))
    .filter(({ years }) => years > 0)
    .sort((a, b) => a.years - b.years);
}

function termStructure(market: QuotedMarket): TermPoint[] {
  const surface = surfaceOf(market);
  if (!surface) return [];
  return termDates(market).map(({ date, years }, i, all) => {
    const before = i === 0 ? 0 : all[i - 1].years;
    return {
      date,
      years,
      atmVol: toPoints(surface.smile(years).vol(0)),
      varianceSwap: annualised(surface.logContract(years), years),
      strip: annualised(surface.strip(years), years),
      forwardVol: annualised(surface.logContract(years) - surface.logContract(before), years - before),
    };
  });
}

export function futurePoints(market: QuotedMarket): FuturePoint[] {
  if (market.underlying !== market.data.underlying) return [];
  const surface = surfaceOf(market);
  const window = VIX_DAYS / DAYS_PER_YEAR;
  return [...market.vix().futures].map(([expiry, future]) => {
    const years = Math.max(yearsUntil(market, expiry, 'AM'), 0);
    // A basis against an extrapolated strip would say nothing of the market.
    const isSpanned = surface && years + window <= (surface.nodes.at(-1) ?? Infinity) + 1 / DAYS_PER_YEAR;
    const forwardVol = isSpanned
      ? annualised(surface.logContract(years + window) - surface.logContract(years), window)
      : null;
    const source = market.data.vixFutures?.[expiry] === undefined ? 'parity' : 'quote';
    return {
      expiry,
      years,
      future,
      source,
      forwardVol,
      basis: forwardVol === null ? null : future - forwardVol,
    };
  });
}

function setAside(markets: readonly QuotedMarket[]): MarketOverview['setAside'] {
  const counts = new Map<QuoteStatus, number>();
  for (const { listing } of markets.flatMap((market) => market.expiries())) {
    for (const { status } of listing.entries) counts.set(status, (counts.get(status) ?? 0) + 1);
  }
  counts.delete('used');
  return [...counts]
    .map(([status, count]) => ({ status, reason: QUOTE_STATUS[status], count }))
    .sort((a, b) => b.count - a.count);
}

/** The VIX goes with the snapshot's main index alone. */
export function marketOverview(market: QuotedMarket): MarketOverview {
  const { data, underlying } = market;
  const vix = underlying === data.underlying && underlying !== VIX ? [market.of(VIX)] : [];
  const surface = attempt(() => market.surface());
  const summaries = (of: QuotedMarket): MarketOverview['expiries'] =>
    of.expiries().map((expiry) => summariseExpiry(of, expiry));
  return {
    underlying,
    underlyings: underlyingsOf(data),
    date: market.date,
    time: market.time ?? null,
    synthetic: data.synthetic,
    spot: unlessRefused(() => market.spot()) ?? null,
    noSurface: surface instanceof Refusal ? surface.message : null,
    expiries: summaries(market),
    vixExpiries: vix.flatMap(summaries),
    termStructure: termStructure(market),
    futures: futurePoints(market),
    edited: countEdited(data),
    setAside: setAside([market, ...vix]),
    arbitrage: [market, ...vix].flatMap((of) => of.arbitrage()),
    warnings: [
      ...new Set([market, ...vix.filter((of) => of.expiries().length > 0)].flatMap((of) => of.warnings())),
    ],
  };
}
