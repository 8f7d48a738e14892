import { addDays } from '../time/date.ts';
import { VIX_DAYS } from '../time/expiries.ts';
import { DAYS_PER_YEAR, type Moment, yearsUntil } from '../time/moment.ts';
import { fromPoints } from '../units.ts';
import type { Curve } from './curves.ts';
import { byTime, once } from './lazy.ts';
import type { Market, MarketShift, Slice, Surface, VixMarket } from './market.ts';
import { logContractOf, volSmile } from './surface/vol-smile.ts';

/** No shift takes a volatility, or a VIX future, below this share of what it was. */
const LEAST_SHARE = 0.05;
const bumped = (level: number, added: number): number => Math.max(level + added, LEAST_SHARE * level);

const pointsAt = ({ vol = 0 }: MarketShift, years: number, k: number): number =>
  typeof vol === 'number' ? vol : vol(years, k);

/** `drift` is the move in log-moneyness that keeps each strike's volatility. */
function shiftSurface(base: Surface, shift: MarketShift, elapsed: number, drift: Curve): Surface {
  const smile: Surface['smile'] = (years, settlement) => {
    const original = base.smile(baseTime(years), settlement);
    const move = drift(years);
    const vol = (k: number): number => bumped(original.vol(k + move), fromPoints(pointsAt(shift, years, k)));
    return volSmile(years, vol, [original.quotedRange[0] - move, original.quotedRange[1] - move]);
  };
  // Adding the days back must land on a listed expiry exactly, whatever the rounding.
  const baseTime = (years: number): number =>
    base.nodes.find((node) => Math.abs(node - years - elapsed) < 1e-12) ?? years + elapsed;
  // The ratio to the unshifted smile on the same grid cancels the error of the quadrature.
  const ratio = byTime((years) => {
    const original = base.smile(baseTime(years));
    const scale = original.vol(0) * Math.sqrt(original.years);
    return logContractOf(smile(years), scale) / logContractOf(original, scale);
  });
  return {
    nodes: base.nodes.map((node) => node - elapsed).filter((node) => node > 0),
    smile,
    logContract: (years, settlement) =>
      years > 0 ? base.logContract(baseTime(years), settlement) * ratio(years) : 0,
    strip: (years, settlement) => (years > 0 ? base.strip(baseTime(years), settlement) * ratio(years) : 0),
  };
}

/** Futures move by the shift of the volatility over their 30 days, and each smile rides on its future. */
function shiftVix(base: VixMarket, shift: MarketShift, moved: Market): VixMarket {
  const futureOf = (expiry: string, level: number): number =>
    bumped(level, pointsAt(shift, yearsUntil(moved, expiry, 'AM') + VIX_DAYS / 2 / DAYS_PER_YEAR, 0));
  const futures = [...base.futures].filter(([expiry]) => expiry >= moved.date);
  const slices = moveSlices(base.slices, moved, (slice) => futureOf(slice.expiry, slice.forward));
  return {
    futures: new Map(futures.map(([expiry, level]) => [expiry, futureOf(expiry, level)])),
    slices,
    smile(expiry) {
      const [original, slice] = [base.smile(expiry), slices.find((listed) => listed.expiry === expiry)];
      if (original === undefined || slice === undefined) return undefined;
      return shift.days ? volSmile(slice.years, (k) => original.vol(k), original.quotedRange) : original;
    },
  };
}

/** The quotes stay as they were made; only each slice's time and carry move. */
function moveSlices(slices: readonly Slice[], moved: Market, forward: (slice: Slice) => number): Slice[] {
  return slices.flatMap((slice) => {
    const years = yearsUntil(moved, slice.expiry, slice.settlement);
    return years > 0
      ? { ...slice, years, forward: forward({ ...slice, years }), discount: moved.discount(years) }
      : [];
  });
}

/**
 * The market after a move, without a refit. As days pass, each date keeps its zero rate and its rate of carry.
 * Where they are not whole days, `now` is the moment that they lead to.
 */
export function shiftMarket(base: Market, shift: MarketShift, now?: Moment): Market {
  const { spot = 0, rate = 0, days = 0, sticky = 'strike' } = shift;
  const elapsed = days / DAYS_PER_YEAR;
  const remaining = (years: number): number => (years > 0 ? years / (years + elapsed) : 1);
  const growth: Curve = (years) => {
    const lostCarry =
      days === 0 ? 1 : (base.forward(years + elapsed) / base.forward(0)) ** (remaining(years) - 1);
    return (1 + spot) * Math.exp(rate * years) * lostCarry;
  };
  const surface = once(() => {
    const original = base.surface();
    const slides =
      sticky === 'strike' && original.nodes.length > 0 && (spot !== 0 || rate !== 0 || days !== 0);
    if (!slides && !shift.vol && days === 0) return original;
    return shiftSurface(original, shift, elapsed, slides ? (years) => Math.log(growth(years)) : () => 0);
  });
  const moved: Market = {
    underlying: base.underlying,
    date: now?.date ?? addDays(base.date, days),
    time: (now ?? base).time,
    data: base.data,
    spot: () => base.spot() * (1 + spot),
    forward: (years) =>
      years > 0 ? base.forward(years + elapsed) * growth(years) : base.forward(0) * (1 + spot),
    discount: (years) =>
      years > 0 ? base.discount(years + elapsed) ** remaining(years) * Math.exp(-rate * years) : 1,
    slices: once(() => moveSlices(base.slices(), moved, (slice) => moved.forward(slice.years))),
    surface,
    vix: once(() => shiftVix(base.vix(), shift, moved)),
    closes: (symbol) => base.closes(symbol),
    of: (underlying) =>
      underlying === base.underlying ? moved : shiftMarket(base.of(underlying), shift, now),
    warnings: () => base.warnings(),
  };
  return moved;
}
