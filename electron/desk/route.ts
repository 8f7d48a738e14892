import type * as z from 'zod';
import type { Progress } from '#core/run.ts';
import type { Jobs } from './job-table.ts';
import type { Workspace } from './workspace/workspace.ts';

export interface RouteContext {
  readonly workspace: Workspace;
  /** Runs on workers. Each job reports its progress to the caller and stops when the caller cancels. */
  readonly jobs: Jobs;
  readonly signal: AbortSignal;
  readonly progress: (update: Progress) => void;
}

/** One request that the desk answers. It runs on the main thread, so it leaves all computing to jobs. */
export interface Route<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Schema;
  handle(input: z.output<Schema>, context: RouteContext): Output | Promise<Output>;
}

export function route<Schema extends z.ZodType, Output>(
  input: Schema,
  handle: (input: z.output<Schema>, context: RouteContext) => Output | Promise<Output>,
): Route<Schema, Output> {
  return { input, handle };
}
