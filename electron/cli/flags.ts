import { InvalidArgumentError, type Command } from 'commander';
import { isoDate } from '#core/time/date.ts';

/** Parsers for a flag's value. What they turn down is wrong usage, and exits with status 2. */
export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

export function dateFlag(text: string): string {
  if (isoDate.safeParse(text).success) return text;
  throw new InvalidArgumentError('Give a date written YYYY-MM-DD.');
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export interface SimulationFlags {
  paths?: number;
  seed?: number;
}

/** The limit on paths is the simulation's own, which refuses with its remedy. */
export const addSimulationFlags = (command: Command): Command =>
  command
    .option('--paths <n>', 'number of simulated paths', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .option('--seed <n>', 'seed of the simulation', wholeNumber(0, 2 ** 32 - 1));

export interface WorkspaceFlags {
  workspace?: string;
}

export const addWorkspaceFlag = (command: Command): Command =>
  command.option('--workspace <folder>', "the workspace (default: $VOLDESK_WORKSPACE, or the window's own)");
