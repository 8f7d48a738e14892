import { buildRemembering, type QuotedMarket } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { LawMemory } from '#core/market/surface/memory.ts';
import type { Run } from '#core/run.ts';
import { jobs } from './job-table.ts';
import type { JobContext } from './job.ts';
import { flatten } from './protocol.ts';

const jobsByName = flatten<(input: never, context: JobContext) => unknown>(jobs);
const built = new WeakMap<MarketData, QuotedMarket>();
const memory = new LawMemory();

function market(data: MarketData): QuotedMarket {
  const found = built.get(data) ?? buildRemembering(data, memory);
  built.set(data, found);
  return found;
}

/** Runs a job on the calling thread. */
export function runJob(name: string, input: unknown, run: Run): unknown {
  const job = jobsByName.get(name);
  if (!job) throw new Error(`The job ${name} is missing from the table of jobs.`);
  return job(input as never, { run, market });
}
