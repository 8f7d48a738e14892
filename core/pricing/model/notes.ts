import type { Market } from '../../market/market.ts';
import type { ModelFile } from '../../models/file.ts';
import type { Model } from '../../models/model.ts';
import type { Contract } from '../../products/contract.ts';
import { currencyOf, type Trade } from '../../products/trade.ts';
import { Refusal } from '../../refusal.ts';
import { DAYS_PER_YEAR } from '../../time/moment.ts';
import type { Step } from '../result.ts';
import type { ModelEstimate } from './estimate.ts';
import type { World } from './worlds.ts';

/** What goes with a price from either engine. It holds no contract, since a large book keeps one for each trade. */
export interface Notes {
  readonly modelName: string;
  readonly currency: string;
  /** A timer has none: each path is discounted from its own exercise. */
  readonly discount: number | undefined;
  readonly warnings: readonly string[];
}

const LONGEST_TIED_YEARS = 35 / DAYS_PER_YEAR;

function isUntied({ window }: Contract, { weighting }: Model): boolean {
  if (!window || !weighting) return false;
  const isFitted = weighting.vixTimes.some((years) => Math.abs(years - window.from) * DAYS_PER_YEAR < 0.5);
  return !isFitted || window.to - window.from > LONGEST_TIED_YEARS;
}

/** Whether the model is one of this market. The joint model speaks of its date by itself. */
function originWarnings({ model, fittedTo }: ModelFile, { underlying, date, data }: Market): string[] {
  const warnings: string[] = [];
  if (underlying !== (fittedTo ?? data).underlying) {
    warnings.push(
      fittedTo
        ? `The model is taken to describe ${underlying}, though it was fitted to ${fittedTo.underlying}. Calibrate one to ${underlying}.`
        : `The model is taken to describe ${underlying}, though the main index is ${data.underlying}.`,
    );
  }
  if (fittedTo && fittedTo.date !== date && model !== 'joint') {
    warnings.push(
      `The model was fitted on ${fittedTo.date} and keeps that day's volatility. It does not reprice the quotes of ${date}; calibrate it again.`,
    );
  }
  return warnings;
}

/** `years` is how far ahead the price looks. */
export function notesOf(
  trade: Trade,
  contract: Contract,
  { market, model }: World,
  file: ModelFile,
  years: number,
): Notes {
  const warnings = [...originWarnings(file, market), ...model.warnings(years)];
  if (isUntied(contract, model)) {
    warnings.push(
      "The joint fit ties forward variance to the market only over the 30 days from each of its VIX expiries. This window rests on the prior's dynamics, and its mean can miss the same model's forward swap by some tenths of a point, as can a call less a put.",
    );
  }
  const discount = contract.timer ? undefined : market.discount(contract.payment.years);
  return { modelName: model.name, currency: currencyOf(trade), discount, warnings };
}

export function withNotes(
  estimate: ModelEstimate,
  { modelName, currency, discount, warnings }: Notes,
): ModelEstimate | Refusal {
  const { presentValue, fairStrike = 0, standardError = 0, shifted } = estimate;
  if (![presentValue, fairStrike, standardError].every(Number.isFinite)) {
    return new Refusal(
      `This payoff has no finite value under ${modelName} with these parameters. Check the model's variances and the trade's terms.`,
    );
  }
  const discounting: Step[] =
    discount === undefined
      ? []
      : [
          {
            name: 'expectedPayoff',
            label: 'Expected payoff',
            value: presentValue / discount,
            unit: currency,
          },
          { name: 'discountFactor', label: 'Discount factor', value: discount },
        ];
  const unshifted = shifted.every(Number.isFinite)
    ? []
    : [
        'A shift leaves this payoff with no finite value, as when no variance accrues; the Greek or scenario shows no change there.',
      ];
  return {
    ...estimate,
    shifted: shifted.map((value) => (Number.isFinite(value) ? value : presentValue)),
    explain: [{ name: 'model', label: 'Model', value: modelName }, ...estimate.explain, ...discounting],
    warnings: [...warnings, ...estimate.warnings, ...unshifted],
  };
}
