import type { Closes } from '../market/data.ts';
import { fillNormals } from '../numerics/random.ts';
import { calendars } from '../time/calendar.ts';
import type { IsoDate } from '../time/date.ts';
import { toPoints } from '../units.ts';
import { TRADING_DAYS_PER_YEAR } from '../time/moment.ts';

const FIRST_CLOSE = '2019-01-02';
const SEED = 11;
const DAY = 1 / TRADING_DAYS_PER_YEAR;
/** Log volatility is the sum of a fast and a slow mean-reverting factor, which rise as the index falls. */
const FAST = { reversion: 22, volatility: 1.9, shareInVix: 0.62 };
const SLOW = { reversion: 2.2, volatility: 0.55, shareInVix: 0.92 };
const CORRELATION = -0.75;
const USUAL_VOL = 0.135;
const DRIFT = 0.09;
/** The VIX stands above the volatility that follows it. */
const PREMIUM = 1.25;
/** The VIX is led to its last close over about this many days. */
const APPROACH_DAYS = 15;

export const toCents = (level: number): number => Math.round(100 * level) / 100;

/** Invented closes of the index and its VIX, which end at the given levels. */
export function inventCloses(last: IsoDate, spot: number, vix: number): { SPX: Closes; VIX: Closes } {
  const dates = calendars.XNYS.openDays(FIRST_CLOSE, last);
  const [own, shared, slowNoise] = [0, 1, 2].map((stream) =>
    fillNormals(new Float64Array(dates.length), { seed: SEED, block: 0, stream }),
  );
  const [logSpots, logVixes]: number[][] = [[], []];
  let [fast, slow, logSpot] = [0, 0, 0];
  for (let day = 0; day < dates.length; day++) {
    // Squaring a little of the shock makes volatility spike up and drift down.
    const shock = (shared[day] + 0.15 * (shared[day] ** 2 - 1)) * Math.sqrt(DAY);
    const noise = Math.sqrt((1 - CORRELATION ** 2) * DAY) * own[day];
    logSpot += DRIFT * DAY + USUAL_VOL * Math.exp(fast + slow) * (CORRELATION * shock + noise);
    fast += FAST.volatility * shock - FAST.reversion * fast * DAY;
    slow +=
      SLOW.volatility * (0.8 * shock + 0.6 * Math.sqrt(DAY) * slowNoise[day]) - SLOW.reversion * slow * DAY;
    logSpots.push(logSpot);
    logVixes.push(Math.log(toPoints(PREMIUM * USUAL_VOL)) + FAST.shareInVix * fast + SLOW.shareInVix * slow);
  }
  const end = dates.length - 1;
  const gap = Math.log(vix) - logVixes[end];
  return {
    SPX: { dates, levels: logSpots.map((level) => toCents(spot * Math.exp(level - logSpot))) },
    VIX: {
      dates,
      levels: logVixes.map((level, day) =>
        toCents(Math.exp(level + gap * Math.exp((day - end) / APPROACH_DAYS))),
      ),
    },
  };
}
