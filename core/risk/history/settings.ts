/** What the user chooses for each study. The window and the command check it with these schemas. */
import * as z from 'zod';
import { calendarName } from '../../time/calendar.ts';
import { isoDate } from '../../time/date.ts';
import { settlement } from '../../time/moment.ts';

function between(low: number, high: number): z.ZodNumber {
  const error = `must be a number from ${low} to ${high}`;
  return z.number({ error }).min(low, { error }).max(high, { error });
}
const count = (low: number, high: number): z.ZodNumber =>
  between(low, high).int({ error: 'must be a whole number' });

const symbol = z.string().min(1).max(100);

export const periodSettings = z.object({
  from: isoDate.optional(),
  to: isoDate.optional(),
  /** The closes that stand for implied volatility; by default the VIX. */
  volIndex: symbol.optional(),
});
export type PeriodSettings = z.infer<typeof periodSettings>;

export const closesSettings = periodSettings.extend({ underlying: symbol.optional() });
export type ClosesSettings = z.infer<typeof closesSettings>;

export const DEFAULT_WINDOW = 21;
/** `window` counts daily returns. */
export const realisedSettings = closesSettings.extend({ window: count(2, 2520).optional() });
export type RealisedSettings = z.infer<typeof realisedSettings>;

export const rollSettings = periodSettings.extend({
  /** When the next roll starts; by default when the last one ends. */
  every: z.enum(['expiry', 'month', 'week', 'day']).optional(),
  /** The term sheet's own strike, by default, or the volatility index at each start. */
  strike: z.enum(['fixed', 'vix']).optional(),
  /** Volatility points added to the index. */
  spread: between(-100, 100).optional(),
});
export type RollSettings = z.infer<typeof rollSettings>;

export const DEFAULT_VEGA = 100_000;

export const stripSettings = z.object({
  underlying: symbol.optional(),
  /** By default the first day that quotes the expiry. */
  start: isoDate.optional(),
  /** By default the last expiry that the data reaches. */
  maturity: isoDate.optional(),
  settlement: settlement.optional(),
  /** Of the fixings; by default XNYS. */
  calendar: calendarName.optional(),
  vegaNotional: between(1, 1e12).optional(),
  /** The range of the strip, in percent of the first forward; by default every strike with a bid. */
  lowest: between(0, 100).optional(),
  highest: between(100, 1000).optional(),
  /** Where futures trade: at the close plus the first day's carry, by default, or at each day's forward from parity. */
  futures: z.enum(['close', 'parity']).optional(),
});
export type StripSettings = z.infer<typeof stripSettings>;

export const simulationSettings = z
  .object({
    product: z.enum(['volatility-swap', 'timer-option']),
    /** The swap's life or the timer's horizon, in trading days. */
    days: count(21, 756),
    /** A timer call's budget, and its strike in percent of the first level. */
    budgetVol: between(1, 150),
    strike: between(50, 200),
    /** Heston's parameters. */
    v0: between(0.0001, 2.25),
    kappa: between(0, 20),
    theta: between(0.0001, 2.25),
    xi: between(0, 2),
    rho: between(-0.95, 0.95),
    paths: count(256, 100_000),
    seed: count(0, 2 ** 32 - 1),
  })
  .partial();
export type SimulationSettings = z.infer<typeof simulationSettings>;
export type Simulation = Required<SimulationSettings>;

/** The Heston benchmark of Lewis's thesis, whose volatility swap is known exactly. */
export const DEFAULT_SIMULATION: Simulation = {
  product: 'volatility-swap',
  days: 126,
  budgetVol: 20,
  strike: 100,
  v0: 0.04,
  kappa: 1.15,
  theta: 0.04,
  xi: 0.39,
  rho: -0.64,
  paths: 2048,
  seed: 1,
};
