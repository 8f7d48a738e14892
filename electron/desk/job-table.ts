import { importJobs } from './jobs/imports.ts';
import { marketJobs } from './jobs/markets.ts';
import { sessionJobs } from './jobs/sessions.ts';
import { pricingJobs } from './jobs/pricing.ts';
import { tradeJobs } from './jobs/trades.ts';
import { bookJobs } from './jobs/book.ts';
import { historyJobs } from './jobs/history.ts';
import { fileJobs } from './jobs/files.ts';
import { documentJobs } from './jobs/documents.ts';
import { demoJobs } from './jobs/demo.ts';
import { schemaJobs } from './jobs/schemas.ts';

/** Only workers load this table. The main thread knows its type alone, and so starts without the numerics. */
export const jobs = {
  imports: importJobs,
  markets: marketJobs,
  sessions: sessionJobs,
  pricing: pricingJobs,
  trades: tradeJobs,
  book: bookJobs,
  history: historyJobs,
  files: fileJobs,
  documents: documentJobs,
  demo: demoJobs,
  schemas: schemaJobs,
};

type Table = typeof jobs;
type Started<Job> = Job extends (input: infer Input, context: never) => infer Output
  ? (input: Input) => Promise<Awaited<Output>>
  : never;

export type Jobs = { [Area in keyof Table]: { [Name in keyof Table[Area]]: Started<Table[Area][Name]> } };
