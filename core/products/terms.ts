import * as z from 'zod';
import { calendarName } from '../time/calendar.ts';
import { isoDate, type IsoDate } from '../time/date.ts';
import { settlement } from '../time/moment.ts';

const text = z.string().max(2000);
export const date = isoDate.refine((day) => day >= '1950' && day < '2150', 'must lie between 1950 and 2149');
export const amount = z.number().positive().max(1e15);
export const level = z.number().min(1e-9).max(1e12);
export const volatility = z.number().min(0.01).max(10_000);
export const optionType = z.enum(['call', 'put']);
export const strikeLevel = z.number().min(0).max(1e12);

export const commonTerms = {
  id: z.string().min(1).max(200),
  underlying: z.string().min(1).max(100).optional(),
  currency: z.string().min(1).max(10).optional(),
  side: z.enum(['long', 'short']).optional(),
  calendar: calendarName.optional(),
  /** Business days from the last fixing to payment. */
  settlementLag: z.int().min(0).max(60).optional(),
  /** Whether the last fixing is at the open or the close. */
  settlement: settlement.optional(),
  tradeDate: date.optional(),
  counterparty: text.optional(),
  book: text.optional(),
  note: text.optional(),
  /** What was odd or unsupported in the confirmation. It is repeated with every price. */
  warnings: z.array(text).max(100).optional(),
};
export type CommonTerms = z.infer<z.ZodObject<typeof commonTerms>>;

export const realisedTerms = {
  start: date.optional(),
  maturity: date,
  observation: z.enum(['daily', 'weekly', 'continuous']).optional(),
  annualisation: z.number().min(1).max(1e6).optional(),
  expectedN: z.int().min(1).max(1e6).optional(),
  initialLevel: level.optional(),
  finalLevel: level.optional(),
  dividends: z.record(date, z.number().min(0).max(1e12)).optional(),
  denominator: z.enum(['expected-n', 'returns-minus-one']).optional(),
  meanAdjusted: z.boolean().optional(),
  returns: z.enum(['log', 'simple']).optional(),
};
export type RealisedTerms = CommonTerms & z.infer<z.ZodObject<typeof realisedTerms>>;

export const strikeTerms = {
  /** In volatility points. */
  strike: z.number().min(0).max(10_000),
  vegaNotional: amount.optional(),
  varianceNotional: amount.optional(),
  /** Realised volatility counts up to this multiple of the strike. */
  cap: z.number().gt(1).max(1000).optional(),
};
export type StrikeTerms = z.infer<z.ZodObject<typeof strikeTerms>>;

export const swapTerms = { ...commonTerms, ...realisedTerms, ...strikeTerms };

export const signOf = (trade: CommonTerms): number => (trade.side === 'short' ? -1 : 1);

export const varianceNotionalOf = (terms: StrikeTerms): number =>
  terms.varianceNotional ?? (terms.vegaNotional ?? 0) / (2 * terms.strike);

export const vegaNotionalOf = (terms: StrikeTerms): number =>
  terms.vegaNotional ?? (terms.varianceNotional ?? 0) * 2 * terms.strike;

/** Reports one fault of a term sheet. The message follows the field's name. */
export function fault(context: z.RefinementCtx, field: string, message: string): void {
  context.addIssue({ code: 'custom', path: [field], message });
}

export function checkDates(terms: { start?: IsoDate; maturity?: IsoDate }, context: z.RefinementCtx): void {
  const { start, maturity } = terms;
  if (start !== undefined && maturity !== undefined && maturity <= start) {
    fault(context, 'maturity', `must come after the start, ${start}, but is ${maturity}`);
  }
}

/** Confirmations round one notional after deriving it from the other. */
const NOTIONAL_ROUNDING = 1e-3;

function checkNotional(terms: StrikeTerms, per: 'variance' | 'vega', context: z.RefinementCtx): void {
  const { strike, vegaNotional, varianceNotional } = terms;
  const own = per === 'variance' ? varianceNotional : vegaNotional;
  if (vegaNotional === undefined && varianceNotional === undefined) {
    fault(context, 'vegaNotional', 'is missing: give it or varianceNotional');
  } else if (own === undefined && strike < 0.01) {
    fault(
      context,
      'strike',
      `must be at least 0.01 to convert the notional: raise it, or give ${per}Notional`,
    );
  } else if (vegaNotional !== undefined && varianceNotional !== undefined) {
    if (Math.abs(2 * strike * varianceNotional - vegaNotional) > NOTIONAL_ROUNDING * vegaNotional) {
      fault(context, 'varianceNotional', 'is not vegaNotional / (2 × strike): give only one of the two');
    }
  }
}

/** The checks of a product that pays per variance point or per volatility point. */
export const checkSwap =
  (per: 'variance' | 'vega') =>
  (terms: RealisedTerms & StrikeTerms, context: z.RefinementCtx): void => {
    checkDates(terms, context);
    checkNotional(terms, per, context);
  };
