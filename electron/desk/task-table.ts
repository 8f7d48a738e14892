import { simulationTasks } from './tasks/simulation.ts';
import { calibrationTasks } from './tasks/calibration.ts';
import { jointTasks } from './tasks/joint.ts';
import { bookTasks } from './tasks/book.ts';
import { historyTasks } from './tasks/history.ts';

/** Every task that a job may spread over workers, which find it by its name. */
export const tasks = [...simulationTasks, ...calibrationTasks, ...jointTasks, ...bookTasks, ...historyTasks];
