import { buildRemembering } from '#core/market/build.ts';
import type { MarketData } from '#core/market/data.ts';
import { MarketMemory } from '#core/market/memory.ts';
import { perObject } from '#core/pricing/cache.ts';
import type { Run } from '#core/run.ts';
import { jobs } from './job-table.ts';
import type { JobContext } from './job.ts';
import { flatten } from './protocol.ts';

const jobsByName = flatten<(input: never, context: JobContext) => unknown>(jobs);
const memory = new MarketMemory();
const market = perObject((data: MarketData) => buildRemembering(data, memory));

/** Runs a job on the calling thread. */
export function runJob(name: string, input: unknown, run: Run): unknown {
  const job = jobsByName.get(name);
  if (!job) throw new Error(`The job ${name} is missing from the table of jobs.`);
  return job(input as never, { run, market });
}
