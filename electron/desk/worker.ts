import { joinPool } from './pool/thread.ts';
import { runJob } from './run-job.ts';
import { tasks } from './task-table.ts';

joinPool({ job: runJob, tasks });
