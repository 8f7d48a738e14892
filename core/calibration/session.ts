import * as z from 'zod';
import type { MarketData } from '../market/data.ts';
import { modelFile } from '../models/file.ts';
import { isoDate } from '../time/date.ts';
import { jointReport } from './joint/report.ts';
import { jumpKindOf } from './parameters.ts';
import { fitReport } from './report.ts';
import { calibrationSettings, type CalibrationSettings } from './settings.ts';

/** What a calibration gives. It depends on the market and the settings alone. */
export const calibration = z.object({
  file: modelFile,
  report: fitReport.extend({ joint: jointReport.optional() }),
});
export type Calibration = z.infer<typeof calibration>;

const timing = z.object({ stage: z.string(), milliseconds: z.number() });
export type Timing = z.infer<typeof timing>;

export const sessionName = z.string().trim().min(1).max(200);

/** A calibration with all that it came from, but for the market's quotes, which are kept beside it. */
export const calibrationSession = calibration.extend({
  name: sessionName,
  date: isoDate,
  underlying: z.string(),
  synthetic: z.boolean(),
  settings: calibrationSettings,
  timings: z.array(timing),
  /** The version of voldesk that ran it: another may give other digits. */
  version: z.string(),
});
export type CalibrationSession = z.infer<typeof calibrationSession>;

export function defaultSessionName(settings: CalibrationSettings, { underlying, date }: MarketData): string {
  const jumps = jumpKindOf(settings) === 'gaussian' ? 'Gaussian' : 'double-exponential';
  const model = { heston: 'Heston', 'cont-kokholm': `Cont–Kokholm, ${jumps}`, joint: 'Joint' }[
    settings.model
  ];
  return `${model}${settings.freeCurve && settings.model !== 'heston' ? ', free curve' : ''} · ${underlying} ${date}`.slice(
    0,
    200,
  );
}
