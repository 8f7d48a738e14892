import type { Basis } from '#electron/desk/routes/pricing.ts';
import { readAmount, readNumber } from './sheet/typed.ts';

const wholeFrom =
  (least: number) =>
  (text: string): number | undefined => {
    const value = readAmount(text);
    return value !== undefined && Number.isInteger(value) && value >= least && value < 2 ** 32
      ? value
      : undefined;
  };

function correlation(text: string): number | undefined {
  const value = readNumber(text);
  return value !== undefined && Math.abs(value) <= 1 ? value : undefined;
}

/** The optional inputs of the methods. */
export const TUNING = {
  beta: {
    label: 'β',
    placeholder: 'immune',
    help: 'Carr and Lee’s correlation parameter. Left blank, the price is correlation-immune',
    read: correlation,
    fault: 'Type β as a number from -1 to 1, or leave it blank.',
  },
  paths: {
    label: 'Paths',
    placeholder: 'auto',
    help: 'Simulated paths. Left blank, enough for the standard accuracy',
    read: wholeFrom(1),
    fault: 'Type the paths as a whole number such as 200k, or leave them blank.',
  },
  seed: {
    label: 'Seed',
    placeholder: 'standard',
    help: 'The same seed gives the same digits',
    read: wholeFrom(0),
    fault: 'Type the seed as a whole number, or leave it blank.',
  },
};
export type TuningName = keyof typeof TUNING;

export function readTuning(texts: Readonly<Record<string, string>>): {
  values: Pick<Basis, TuningName>;
  faults: string[];
} {
  const given = (Object.keys(TUNING) as TuningName[]).filter((name) => texts[name]?.trim());
  const values = Object.fromEntries(given.map((name) => [name, TUNING[name].read(texts[name])]));
  return {
    values,
    faults: given.filter((name) => values[name] === undefined).map((name) => TUNING[name].fault),
  };
}
