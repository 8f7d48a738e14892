import type { JumpKind } from '../models/cont-kokholm/file.ts';
import { clamp } from '../numerics/search.ts';
import { Refusal } from '../refusal.ts';
import type { CalibrationSettings, ParameterValues } from './settings.ts';

export interface ParameterSpec {
  readonly name: string;
  readonly symbol: string;
  readonly label: string;
  /** A usual value: the first start of a search, and what a lock offers. */
  readonly typical: number;
  /** The default bounds. */
  readonly lower: number;
  readonly upper: number;
  /** The widest bounds that a user may set. */
  readonly limits: readonly [number, number];
  /** Fitted to VIX options, so it must be locked where there are none. */
  readonly needsVix?: boolean;
  /** It has one value in each interval. Its bounds and its lock hold in all of them. */
  readonly perInterval?: boolean;
}

type Range = readonly [number, number];

function spec(
  name: string,
  symbol: string,
  label: string,
  typical: number,
  bounds: Range,
  limits: Range,
): ParameterSpec {
  return { name, symbol, label, typical, lower: bounds[0], upper: bounds[1], limits };
}

const HESTON = [
  spec('v0', 'v₀', 'Initial variance', 0.04, [1e-4, 4], [1e-6, 25]),
  spec('kappa', 'κ', 'Mean reversion', 2, [0.01, 30], [1e-4, 200]),
  spec('theta', 'θ', 'Long-run variance', 0.05, [1e-4, 4], [1e-6, 25]),
  spec('xi', 'ξ', 'Volatility of variance', 0.8, [0.01, 8], [1e-4, 20]),
  spec('rho', 'ρ', 'Correlation', -0.7, [-0.999, 0.999], [-1, 1]),
];

/** Typical values are those of Cont and Kokholm's Table 2. */
const varianceFactors = (lambda: number, omega: number, k1: number, k2: number): ParameterSpec[] => [
  spec('lambda', 'λ', 'Jumps a year', lambda, [0.1, 30], [0, 200]),
  spec('omega', 'ω', 'Volatility of variance', omega, [0.2, 8], [0, 20]),
  spec('k1', 'k₁', 'Decay of the diffusion', k1, [0.05, 60], [0, 500]),
  spec('k2', 'k₂', 'Decay of the jumps', k2, [0.05, 20], [0, 100]),
];

const VARIANCE_DYNAMICS: Record<JumpKind, ParameterSpec[]> = {
  gaussian: [
    ...varianceFactors(3.52, 2.04, 21.9, 2.07),
    spec('mean', 'm', 'Mean jump', 0.54, [0, 3], [-3, 4]),
    spec('stdDev', 'δ', 'Deviation of a jump', 0.25, [0.02, 1.5], [0, 2]),
  ],
  'double-exponential': [
    ...varianceFactors(13.6, 1.98, 22.3, 2.2),
    spec('p', 'p', 'Share of upward jumps', 0.86, [0.3, 1], [0, 1]),
    spec('alphaUp', 'α₊', 'Rate of upward jumps', 4.25, [1.2, 30], [1.05, 1000]),
    spec('alphaDown', 'α₋', 'Rate of downward jumps', 19.9, [3, 50], [0.5, 1000]),
  ],
};

const INDEX_DYNAMICS: ParameterSpec[] = [
  spec('rho', 'ρ', 'Correlation', -0.45, [-0.95, 0], [-1, 1]),
  { ...spec('b', 'b', 'Index jump per variance jump', -0.15, [-2, 0], [-10, 10]), perInterval: true },
  { ...spec('forwardVariance', 'V', 'Forward variance', 0.04, [1e-4, 9], [1e-6, 100]), perInterval: true },
];

/** Nearer −1 the paths hold too few combinations of index and VIX for the joint model's weights to choose from. */
const PRIOR_LEAST_RHO = -0.75;

type ModelChoice = Pick<CalibrationSettings, 'model' | 'jumps'>;

export const jumpKindOf = ({ jumps }: ModelChoice): JumpKind => jumps ?? 'gaussian';

/** The parameters of a model. Those of the joint model are its prior's. */
export function parameterSpecs(choice: ModelChoice): readonly ParameterSpec[] {
  if (choice.model === 'heston') return HESTON;
  const variance = VARIANCE_DYNAMICS[jumpKindOf(choice)].map((one) => ({ ...one, needsVix: true }));
  const index = INDEX_DYNAMICS.map((one) =>
    choice.model === 'joint' && one.name === 'rho' ? { ...one, lower: PRIOR_LEAST_RHO } : one,
  );
  return [...variance, ...index];
}

export function parameterSpec(choice: ModelChoice, name: string): ParameterSpec {
  const found = parameterSpecs(choice).find((one) => one.name === name);
  if (!found) throw new Error(`${choice.model} has no parameter ${name}`);
  return found;
}

/** Locks for all that only VIX options determine, at the start's values or else the paper's. */
export const varianceLocks = (settings: CalibrationSettings): ParameterValues =>
  Object.fromEntries(
    parameterSpecs(settings)
      .filter(({ needsVix }) => needsVix)
      .map(({ name, typical }) => [name, settings.locks[name] ?? settings.start[name] ?? typical]),
  );

/** The name of a parameter's value in the interval that ends on a date. */
export const inInterval = (name: string, end: string): string => `${name}.${end}`;

/** A parameter as a search sees it. A locked one has equal bounds. */
export interface SearchRange {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  /** The user's start, or else the typical value, inside the bounds. */
  readonly start: number;
}

/** A parameter under the user's bounds, locks and start; with `end`, its value in that interval. */
export function searchRange(
  parameter: ParameterSpec,
  settings: CalibrationSettings,
  end?: string,
): SearchRange {
  const name = end === undefined ? parameter.name : inInterval(parameter.name, end);
  const chosen = <T>(table: Record<string, T>): T | undefined => table[name] ?? table[parameter.name];
  const lock = chosen(settings.locks);
  const [lower, upper] =
    lock === undefined ? (chosen(settings.bounds) ?? [parameter.lower, parameter.upper]) : [lock, lock];
  return { name, lower, upper, start: clamp(chosen(settings.start) ?? parameter.typical, lower, upper) };
}

/** Refuses a bound or a lock on a parameter that the model lacks, or at a value that it cannot take. */
export function checkParameters(settings: CalibrationSettings, ends: readonly string[]): void {
  const specs = parameterSpecs(settings);
  const check = (table: 'bounds' | 'locks', name: string, values: readonly number[]): void => {
    const found = specs.find(
      (one) => name === one.name || (one.perInterval && name.startsWith(`${one.name}.`)),
    );
    const field = `${table}.${name}`;
    if (!found) {
      const names = specs.map((one) => one.name).join(', ');
      throw new Refusal(
        `The ${table} name "${name}", which this model does not have. Use one of ${names}.`,
        field,
      );
    }
    if (name !== found.name && !ends.some((end) => name === inInterval(found.name, end)))
      throw new Refusal(
        `The ${table} name "${name}", but no interval ends on that date. They end on ${ends.join(', ')}.`,
        field,
      );
    const [least, most] = found.limits;
    if (values.some((value) => value < least || value > most))
      throw new Refusal(
        `The ${table} put ${name} at ${values.join(' to ')}. Keep it between ${least} and ${most}.`,
        field,
      );
  };
  for (const [name, range] of Object.entries(settings.bounds)) check('bounds', name, range);
  for (const [name, value] of Object.entries(settings.locks)) check('locks', name, [value]);
}
