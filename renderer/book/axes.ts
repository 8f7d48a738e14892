import type { Axis } from '../shared/chart/series.ts';
import { compact, whole } from '../shared/format.ts';

export const amountAxis = (label: string): Axis => ({ label, tick: compact, format: whole });

/** For bars at 0, 1, 2 and so on, each with a name. */
export const namedAxis = (label: string, names: readonly string[]): Axis => ({
  label,
  ticks: names.map((_, at) => at),
  domain: [-0.5, names.length - 0.5],
  format: (at) => names[Math.round(at)] ?? '',
});
