import { clamp, countAtOrBelow } from '../../numerics/search.ts';
import { Refusal } from '../../refusal.ts';
import { MINUTES_PER_YEAR } from '../../time/moment.ts';
import type { Curve } from '../curves.ts';
import { byTime, once } from '../lazy.ts';
import type { Smile, Surface } from '../market.ts';
import { Bridge } from './bridge.ts';
import { lawSmile } from './law-smile.ts';
import type { Law, SplineLaw } from './law.ts';
import { volSmile } from './vol-smile.ts';

export interface FittedExpiry {
  readonly years: number;
  readonly law: SplineLaw;
  readonly quotedRange: Smile['quotedRange'];
}

/**
 * A rising cubic through total variances that start at zero (Fritsch and Butland's slopes), so that
 * forward variance is positive and continuous. It goes on at the forward variance of the last half.
 */
function varianceCurve(times: readonly number[], variances: readonly number[]): Curve {
  const last = times.length - 1;
  const secant = (from: number, to: number): number =>
    Math.max(variances[to] - variances[from], 0) / (times[to] - times[from]);
  const slopes = times.map((time, i) => {
    if (i === 0) return secant(0, 1);
    if (i === last) return secant(last - 1, last);
    const [before, after] = [time - times[i - 1], times[i + 1] - time];
    const [early, late] = [2 * after + before, after + 2 * before];
    return (early + late) / (early / secant(i - 1, i) + late / secant(i, i + 1));
  });
  const beyond = secant(countAtOrBelow(times, times[last] / 2) - 1, last);
  return (years) => {
    if (years <= 0) return 0;
    const i = countAtOrBelow(times, years) - 1;
    const elapsed = years - times[i];
    if (i === last) return variances[last] + beyond * elapsed;
    const [t, mean] = [elapsed / (times[i + 1] - times[i]), secant(i, i + 1)];
    const excess = (1 - t) * ((slopes[i] - mean) * (1 - t) - (slopes[i + 1] - mean) * t);
    return variances[i] + elapsed * (mean + excess);
  };
}

/** Wide laws keep their shape less well under mixing, so their rungs are closer. */
const WIDER = 2 ** 0.25;
const NARROWER = Math.SQRT1_2;
const MOST_RUNGS = 40;

/** Laws before the first expiry or after the last: its own shape, narrowed or widened rung by rung. */
function ladder(from: SplineLaw, widens: boolean): (logContract: number) => Law {
  const bridges: Bridge[] = [];
  let end = from;
  return (logContract) => {
    for (let rung = 0; rung < MOST_RUNGS && Number.isFinite(end.logContract); rung++) {
      if (rung === bridges.length) {
        const next = end.stretched(widens ? WIDER : NARROWER);
        bridges.push(widens ? new Bridge(end, next) : new Bridge(next, end));
        end = next;
      }
      const { early, late } = bridges[rung];
      if (widens ? logContract <= late.logContract : logContract >= early.logContract) {
        return bridges[rung].lawWith(logContract);
      }
    }
    throw new Refusal(
      'This date is too far from the listed expiries for a smile. Load a chain that reaches nearer to it.',
    );
  };
}

const SHORTEST = 1 / MINUTES_PER_YEAR;

/** The surface through fitted expiries that rise in time and in convex order. Of two at one time, the first is AM. */
export function surfaceThrough(all: readonly FittedExpiry[]): Surface {
  const expiries = all.filter((expiry, i) => expiry.years !== all[i + 1]?.years);
  const morning = all.filter((expiry, i) => expiry.years === all[i + 1]?.years);
  const nodes = expiries.map(({ years }) => years);
  const strip = varianceCurve([0, ...nodes], [0, ...expiries.map(({ law }) => law.logContract)]);
  const [first, last] = [expiries[0], expiries[expiries.length - 1]];
  const [before, after] = [ladder(first.law, false), ladder(last.law, true)];
  const bridges = expiries.slice(1).map((late, i) => once(() => new Bridge(expiries[i].law, late.law)));

  const smileAt: (years: number) => Smile = byTime((years) => {
    if (years < SHORTEST) return volSmile(years, (k) => smileAt(SHORTEST).vol(k), [0, 0]);
    const next = countAtOrBelow(nodes, years);
    const [early, late] = [expiries[Math.max(next - 1, 0)], expiries[Math.min(next, nodes.length - 1)]];
    if (years === early.years) return lawSmile(early.law, years, early.quotedRange);
    if (early === late) {
      const scale = Math.min(Math.sqrt(years / early.years), 1);
      const law = (next === 0 ? before : after)(strip(years));
      return lawSmile(law, years, [scale * early.quotedRange[0], scale * early.quotedRange[1]]);
    }
    const share = clamp((years - early.years) / (late.years - early.years), 0, 1);
    const edge = (side: 0 | 1): number =>
      (1 - share) * early.quotedRange[side] + share * late.quotedRange[side];
    return lawSmile(bridges[next - 1]().lawWith(strip(years)), years, [edge(0), edge(1)]);
  });
  const mornings = new Map(
    morning.map(({ law, years, quotedRange }) => [years, { law, smile: lawSmile(law, years, quotedRange) }]),
  );
  const logContract: Surface['strip'] = (years, settlement) =>
    (settlement === 'AM' ? mornings.get(years)?.law.logContract : undefined) ?? strip(years);
  return {
    nodes,
    strip: logContract,
    logContract,
    smile: (years, settlement) =>
      (settlement === 'AM' ? mornings.get(years)?.smile : undefined) ?? smileAt(years),
  };
}
