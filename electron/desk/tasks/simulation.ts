import { simulationTask } from '#core/pricing/model/task.ts';
import type { Task } from '#core/run.ts';

export const simulationTasks: Task<never, unknown>[] = [simulationTask];
