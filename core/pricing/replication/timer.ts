// With no carry and no last date, a timer is Black and Scholes on its remaining budget, whatever volatility does
// (Bick, 1995). Otherwise its length matters, and is read from the variance curve.
import type { Market } from '../../market/market.ts';
import { black } from '../../numerics/black.ts';
import { findRoot } from '../../numerics/roots.ts';
import type { RealisedLeg } from '../../products/realised.ts';
import { signOf } from '../../products/terms.ts';
import { calendarOf } from '../../products/timeline.ts';
import { budgetOf, type TimerOption } from '../../products/timer.ts';
import { countAtOrBelow } from '../../numerics/search.ts';
import { addDays, type IsoDate } from '../../time/date.ts';
import { DAYS_PER_YEAR, yearsUntil, TRADING_DAYS_PER_YEAR } from '../../time/moment.ts';
import { type Estimate, INDEX_POINTS, legOf, type Setting } from '../pricer.ts';
import { dispersionOf, samplingDispersion } from '../variance/dispersion.ts';
import { expectation, lognormalLaw } from '../variance/law.ts';
import { nextFixing, openMove, startsLater } from '../variance/outlook.ts';
import { varianceOnCurve, yearsToAccrue } from './shared-times.ts';
import { optionOnSmile } from './european.ts';
import { noteDates } from './extrapolation.ts';
import { smileAt, totalVariance } from './static.ts';

/** Four returns of a day and one of three, each weighted by its own variance, over their plain mean. */
const WEEKENDS = (5 * (4 + 3 ** 2)) / 7 ** 2;

/** The variance of the return that holds a given moment, near the exercise. */
function returnVariance(timer: TimerOption, leg: RealisedLeg, market: Market, years: number): number {
  if (leg.continuous) return 0;
  // Not the schedule's own mean, which would move from day to day and show as theta.
  const evenDays = timer.observation === 'weekly' ? 7 : timer.calendar === 'none' ? 1 : undefined;
  const period = evenDays ? evenDays / DAYS_PER_YEAR : 1 / TRADING_DAYS_PER_YEAR;
  // Averaged over a month or so, since the exercise date is only expected.
  const [from, to] = [Math.max(0.8 * years - period, leg.startYears), 1.2 * years + period];
  const rate = (varianceOnCurve(market, to) - varianceOnCurve(market, from)) / (to - from);
  return rate * period * (evenDays ? 1 : WEEKENDS);
}

/**
 * The variance by which the last fixing passes the budget. By the renewal theorem it is E r⁴ / 2 E r², or 3/2
 * of one normal return's; with nothing left to spend it is the rest of the return under way.
 */
function overshootOf(leg: RealisedLeg, market: Market, left: number, perReturn: number): number {
  if (leg.continuous) return 0;
  const underWay = leg.accrued ? totalVariance(market, nextFixing(leg, market)) : perReturn;
  const nearness = perReturn > 0 ? Math.exp(-2 * Math.sqrt(left / perReturn)) : 0;
  return 1.5 * perReturn * (1 - nearness) + underWay * nearness;
}

/**
 * Returns whose squares have a fixed sum add up to thinner tails than the normal's: the fourth cumulant is
 * −2 Σ r⁴. This is the change in Black's variance that prices it, to first order, at log-moneyness `k`.
 */
function thinTails(variance: number, left: number, perReturn: number, k: number): number {
  if (perReturn === 0 || left === 0 || !Number.isFinite(k)) return 0;
  const d1d2 = (k * k) / variance - variance / 4;
  // As a factor, so that far strikes keep a variance.
  return variance * Math.expm1((perReturn * left * (1 - d1d2)) / (2 * variance * variance));
}

/** Black's price on the lesser of the budget and the variance to the last date, whose law reprices the vanilla. */
function withLastDate(
  timer: TimerOption,
  leg: RealisedLeg,
  market: Market,
  forward: number,
  variance: number,
): number {
  const { type, strike } = timer;
  const smile = smileAt(market, leg.endYears, timer.settlement);
  const lastForward = market.forward(leg.endYears);
  const k = Math.log(strike / lastForward);
  const implied = smile.vol(strike > 0 ? k : 0) ** 2 * smile.years;
  const law = lognormalLaw(dispersionOf(smile) + samplingDispersion(leg));
  const outside = k < 0 ? 'put' : 'call';
  const vanilla = black(outside, lastForward, strike, Math.sqrt(implied));
  const miss = (logMean: number): number =>
    expectation(law, (share) =>
      black(outside, lastForward, strike, Math.sqrt(implied * Math.exp(logMean) * share)),
    ) - vanilla;
  const mean = implied * Math.exp(vanilla > 0 ? (findRoot(miss, -6, 3, 1e-9) ?? 0) : 0);
  return expectation(law, (share) =>
    black(type, forward, strike, Math.sqrt(Math.min(mean * share, variance))),
  );
}

function fixingAfter(timer: TimerOption, leg: RealisedLeg, market: Market, years: number): IsoDate {
  const days = Math.ceil((years - yearsUntil(market, market.date)) * DAYS_PER_YEAR - 1e-6);
  const date = addDays(market.date, Math.max(days, 0));
  if (leg.continuous) return date;
  return (
    leg.dates[Math.max(countAtOrBelow(leg.dates, addDays(date, -1)), leg.returnsSeen + 1)] ??
    calendarOf(timer).following(date)
  );
}

export function priceTimerOption(timer: TimerOption, { contract, market, working }: Setting): Estimate {
  const { type, strike, maturity } = timer;
  const leg = legOf(contract);
  const budget = budgetOf(timer);
  const used = (leg.accrued?.squares ?? 0) + openMove(leg, market) ** 2;
  const left = Math.max(budget - used, 0);
  const latest = maturity === undefined ? undefined : leg.endYears;
  const before = totalVariance(market, leg.startYears);
  const spent = left > 0 ? yearsToAccrue(market, before + left, latest) : 0;
  const perReturn = returnVariance(timer, leg, market, spent);
  const overshoot = overshootOf(leg, market, left, perReturn);
  const years = overshoot > 0 ? yearsToAccrue(market, before + left + overshoot, latest) : spent;
  const forward = market.forward(years);
  // Until the start the level moves as for a vanilla of that date.
  const k = strike > 0 ? Math.log(strike / market.forward(leg.startYears)) : 0;
  const waiting = before > 0 ? smileAt(market, leg.startYears).vol(k) ** 2 * leg.startYears : 0;
  const expected = waiting + left + overshoot;
  const tails = thinTails(expected, left, perReturn, Math.log(strike / forward));
  const variance = expected + tails;
  const price =
    maturity === undefined
      ? black(type, forward, strike, Math.sqrt(variance))
      : withLastDate(timer, leg, market, forward, variance);
  const paidIn = years + (contract.timer?.lagYears ?? 0);
  const discount = paidIn > 0 ? market.discount(paidIn) : 1;
  const quantity = signOf(timer) * (timer.quantity ?? 1);
  const presentValue = quantity * price * discount;
  if (!working) return { presentValue };

  const exerciseDate = fixingAfter(timer, leg, market, years);
  working.step('budget', 'Budget: (budget volatility / 100)² × horizon', budget);
  working.step('budgetUsed', 'Budget used, to spot', (100 * used) / budget, '%');
  working.step('budgetLeft', 'Budget left', left);
  if (overshoot > 0) working.step('overshoot', 'Expected overshoot of the last fixing', overshoot);
  if (tails !== 0) working.step('thinTails', 'Allowance for the thin tails of a fixed budget', tails);
  if (waiting > 0) working.step('varianceToStart', 'Implied variance until the start', waiting);
  working.step('totalVariance', 'Total variance to exercise: their sum', variance);
  working.step('years', 'Time until the variance curve has spent it', years, 'years');
  working.step('expectedExercise', 'Expected exercise date', exerciseDate);
  working.step('forward', 'Forward for that time', forward, INDEX_POINTS);
  const how =
    maturity === undefined ? 'on that variance' : 'on the lesser of it and the variance to the last date';
  working.step('expectedPayoff', `Black's price ${how}`, price, INDEX_POINTS);
  working.step('quantity', 'Quantity, negative for a short', quantity);
  working.step('discountFactor', 'Discount factor', discount);

  const horizon = Math.max(timer.horizon + yearsUntil(market, leg.dates[0]), 0) || years;
  const vanillaYears = Math.min(horizon, latest ?? horizon);
  if (vanillaYears > 0) {
    const each = optionOnSmile(smileAt(market, vanillaYears), type, market.forward(vanillaYears), strike);
    const vanilla = quantity * each * market.discount(vanillaYears);
    working.compare('vanillaYears', 'Life of the vanilla compared', vanillaYears, 'years');
    working.compare('vanillaValue', 'Vanilla of the same strike', vanilla);
    working.compare('costOverVanilla', 'Timer less vanilla', presentValue - vanilla);
  }
  noteDates(working, market, leg.startYears, years);
  if (Math.abs(forward / market.spot() - 1) > 1e-9 || Math.abs(discount - 1) > 1e-9) {
    working.warn(
      'With rates or dividends the timer depends on when it ends. As an approximation, it ends when the variance ' +
        'curve has spent the budget; where volatility is uncertain it lives longer on average. Compare with a model (--model).',
    );
  }
  if (maturity !== undefined) {
    working.warn(
      'The last date is approximated with a lognormal variance that is independent of the price and reprices the vanilla.',
    );
  }
  if (overshoot > 0)
    working.warn(
      'The overshoot of the last fixing is approximated by its mean for normal returns. A jump overshoots by far more, so a model with jumps can give a much higher value.',
    );
  if (startsLater(leg, market)) {
    working.warn(
      'Until the start, the level is approximated as lognormal at the implied volatility of the strike.',
    );
  }
  return { presentValue, exerciseDate };
}
