import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ModelFile } from '#core/models/file.ts';
import type { PricingOptions } from '#core/pricing/options.ts';
import { type Method, METHODS } from '#core/pricing/result.ts';
import { readInput } from './files.ts';
import { addSimulationFlags, type SimulationFlags } from './flags.ts';

export interface PricingFlags extends SimulationFlags {
  model?: string;
  method?: Method;
  sticky?: PricingOptions['sticky'];
  beta?: number;
}

function betaFlag(text: string): number {
  const beta = text.trim() === '' ? NaN : Number(text);
  if (Math.abs(beta) <= 1) return beta;
  throw new InvalidArgumentError('Give a number from -1 to 1.');
}

export const addPricingFlags = (command: Command): Command =>
  addSimulationFlags(
    command
      .option('--model <file>', 'a model file, as voldesk calibrate writes')
      .addOption(
        new Option('--method <name>', 'by default the model, or the first that applies').choices(METHODS),
      )
      .addOption(
        new Option('--sticky <what>', 'what keeps its volatility when spot moves (default: strike)').choices([
          'strike',
          'delta',
        ]),
      )
      .option('--beta <number>', "Carr and Lee's correlation parameter (default: 0)", betaFlag),
  );

export async function readModel(file: string): Promise<ModelFile> {
  const { bytes } = await readInput(file);
  const { readModelFile } = await import('#core/formats/session-file.ts');
  return readModelFile(bytes, file);
}

export async function pricingOptionsOf(flags: PricingFlags): Promise<PricingOptions> {
  const { method, sticky, beta, paths, seed } = flags;
  return { method, sticky, beta, paths, seed, model: flags.model ? await readModel(flags.model) : undefined };
}
