import { blotterTask } from '#core/risk/blotter.ts';
import { explainTask } from '#core/risk/explain.ts';
import { revalueTask } from '#core/risk/revalue.ts';
import { stripTask } from '#core/risk/strip.ts';
import type { Task } from '#core/run.ts';

export const bookTasks: Task<never, unknown>[] = [blotterTask, revalueTask, stripTask, explainTask];
