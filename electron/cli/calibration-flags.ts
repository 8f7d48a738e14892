import { InvalidArgumentError, Option, type Command } from 'commander';
import { varianceLocks } from '#core/calibration/parameters.ts';
import {
  calibrationSettings,
  MAX_CALIBRATION_PATHS,
  MIN_CALIBRATION_PATHS,
  WEIGHTINGS,
  type CalibratedModel,
  type CalibrationSettings,
  type Selection,
  type Weighting,
} from '#core/calibration/settings.ts';
import { contKokholmOf, parameterValuesOf } from '#core/calibration/values.ts';
import { JUMP_KINDS, type JumpKind } from '#core/models/cont-kokholm/file.ts';
import type { ModelFile } from '#core/models/file.ts';
import { Refusal } from '#core/refusal.ts';
import { dateFlag, wholeNumber } from './flags.ts';

export interface CalibrationFlags {
  jumps?: JumpKind;
  freeCurve?: boolean;
  expiries?: Selection['expiries'];
  vixExpiries?: Selection['expiries'];
  days?: [number, number];
  minDelta?: number;
  vixMinDelta?: number;
  weights?: Weighting;
  bound?: [string, [number, number]][];
  lock?: [string, number | undefined][];
  lockVariance?: boolean;
  start?: string;
  paths?: number;
  seed?: number;
}

const numberIn = (text: string | undefined): number => (text?.trim() ? Number(text) : NaN);

function span(text: string, example: string): [number, number] {
  const parts = text.split(':').map(numberIn);
  if (parts.length === 2 && parts.every(Number.isFinite) && parts[0] <= parts[1]) return [parts[0], parts[1]];
  throw new InvalidArgumentError(`Give the least and the most, as in ${example}.`);
}

function daysFlag(text: string): [number, number] {
  const days = span(text, '14:366');
  if (days[0] >= 0 && days[1] > 0) return days;
  throw new InvalidArgumentError('Give days from today onwards, as in 14:366.');
}

const expiriesFlag = (text: string): Selection['expiries'] =>
  text === 'monthly' || text === 'all' ? text : text.split(',').map((date) => dateFlag(date.trim()));

function deltaFlag(text: string): number {
  const delta = text.endsWith('%') ? numberIn(text.slice(0, -1)) / 100 : numberIn(text);
  if (delta >= 0 && delta <= 0.5) return delta;
  throw new InvalidArgumentError('Give a delta from 0 to 0.5, as in 0.05 or 5%.');
}

function boundFlag(text: string, earlier: CalibrationFlags['bound'] = []): CalibrationFlags['bound'] {
  const [name, ...range] = text.split('=');
  return [...earlier, [name, span(range.join('='), 'rho=-0.9:-0.3')]];
}

function lockFlag(text: string, earlier: CalibrationFlags['lock'] = []): CalibrationFlags['lock'] {
  const [name, ...rest] = text.split('=');
  const value = rest.length > 0 ? numberIn(rest.join('=')) : undefined;
  if (value === undefined || Number.isFinite(value)) return [...earlier, [name, value]];
  throw new InvalidArgumentError('Give a parameter and its value, as in rho=-0.45.');
}

export const addCalibrationFlags = (command: Command): Command =>
  command
    .addOption(
      new Option('--jumps <law>', "the law of the jumps (default: the start's, or gaussian)").choices(
        JUMP_KINDS,
      ),
    )
    .option('--free-curve', 'fit the forward variances too, instead of taking them from the strip')
    .option(
      '--expiries <which>',
      'index expiries: monthly (default), all, or dates with commas',
      expiriesFlag,
    )
    .option('--vix-expiries <which>', 'the same for VIX options', expiriesFlag)
    .option('--days <least:most>', 'days to the expiries taken (default: 14:366)', daysFlag)
    .option('--min-delta <delta>', 'least delta of an index option (default: 0.02)', deltaFlag)
    .option('--vix-min-delta <delta>', 'least delta of a VIX option (default: 0.05)', deltaFlag)
    .addOption(
      new Option(
        '--weights <by>',
        'how a price error counts (default: spread; for heston, volatility)',
      ).choices(WEIGHTINGS),
    )
    .option('--bound <name=least:most>', "replace a parameter's bounds; repeats", boundFlag)
    .option(
      '--lock <name[=value]>',
      'hold a parameter, by default at its value in --start; repeats',
      lockFlag,
    )
    .option('--lock-variance', "hold all that VIX options determine, at --start's values or the paper's")
    .option('--start <file>', "begin from a model file, such as yesterday's")
    .option(
      '--paths <n>',
      'number of simulated paths',
      wholeNumber(MIN_CALIBRATION_PATHS, MAX_CALIBRATION_PATHS),
    )
    .option('--seed <n>', 'seed of the simulation', wholeNumber(0, 2 ** 32 - 1));

export function settingsOf(
  model: CalibratedModel,
  flags: CalibrationFlags,
  from?: ModelFile,
): CalibrationSettings {
  const start = from ? parameterValuesOf(from) : {};
  const locked = ([name, value]: [string, number | undefined]): [string, number] => {
    if (value !== undefined || Object.hasOwn(start, name)) return [name, value ?? start[name]];
    throw new Refusal(
      `--lock ${name} has no value. Write ${name}=VALUE, or give --start with a model that has it.`,
    );
  };
  const [minDays, maxDays] = flags.days ?? [];
  const settings = calibrationSettings.parse({
    model,
    jumps: flags.jumps ?? (from && model !== 'heston' ? contKokholmOf(from)?.jumps.kind : undefined),
    freeCurve: flags.freeCurve,
    index: { expiries: flags.expiries, minDays, maxDays, minDelta: flags.minDelta },
    vix: { expiries: flags.vixExpiries, minDays, maxDays, minDelta: flags.vixMinDelta },
    weights: flags.weights,
    bounds: Object.fromEntries(flags.bound ?? []),
    locks: Object.fromEntries(flags.lock?.map(locked) ?? []),
    start,
    seed: flags.seed,
    paths: flags.paths,
  });
  return flags.lockVariance
    ? { ...settings, locks: { ...settings.locks, ...varianceLocks(settings) } }
    : settings;
}
