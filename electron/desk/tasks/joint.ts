import { surveyTask } from '#core/calibration/joint/survey.ts';
import { sampleTasks } from '#core/models/joint/sample.ts';
import type { Task } from '#core/run.ts';

export const jointTasks: Task<never, unknown>[] = [...sampleTasks, surveyTask];
