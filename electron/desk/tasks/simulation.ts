import type { Task } from '#core/run.ts';

export const simulationTasks: Task<never, unknown>[] = [];
