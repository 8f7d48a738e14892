import type { ContKokholmFile, JumpKind, VarianceDynamics } from '../models/cont-kokholm/file.ts';
import type { ModelFile } from '../models/file.ts';
import { inInterval } from './parameters.ts';
import type { ParameterValues } from './settings.ts';

export function varianceDynamicsOf(kind: JumpKind, values: ParameterValues): VarianceDynamics {
  const { lambda, omega, k1, k2, mean, stdDev, p, alphaUp, alphaDown } = values;
  const jumps = kind === 'gaussian' ? { kind, mean, stdDev } : { kind, p, alphaUp, alphaDown };
  return { lambda, omega, k1, k2, jumps };
}

const numbersOf = (fields: object): [string, number][] =>
  Object.entries(fields).filter((entry): entry is [string, number] => typeof entry[1] === 'number');

/** The Cont–Kokholm model in a file: itself, or the prior of a joint model. */
export const contKokholmOf = (file: ModelFile): ContKokholmFile | undefined =>
  file.model === 'heston' ? undefined : file.model === 'joint' ? file.prior : file;

/** A model's parameters by the names that bounds, locks and starts use. */
export function parameterValuesOf(file: ModelFile): ParameterValues {
  const own = contKokholmOf(file);
  if (!own) return Object.fromEntries(numbersOf(file));
  const inIntervals = own.intervals.flatMap((interval) =>
    numbersOf(interval).map(([name, value]) => [inInterval(name, interval.end), value] as const),
  );
  return Object.fromEntries([...numbersOf(own), ...numbersOf(own.jumps), ...inIntervals]);
}

/** The file with some parameters changed, unchecked. A plain `b` or `forwardVariance` sets every interval. */
export function withValues(file: ModelFile, values: ParameterValues): unknown {
  const changed = <Fields extends object>(fields: Fields, end?: string): Fields => ({
    ...fields,
    ...Object.fromEntries(
      numbersOf(fields).map(([name, value]) => [
        name,
        (end === undefined ? undefined : values[inInterval(name, end)]) ?? values[name] ?? value,
      ]),
    ),
  });
  const own = contKokholmOf(file);
  if (!own) return changed(file);
  const intervals = own.intervals.map((interval) => changed(interval, interval.end));
  return { ...changed(own), jumps: changed(own.jumps), intervals };
}
