import { Refusal } from '#core/refusal.ts';
import { firstFault } from './faults.ts';
import type { Jobs } from './job-table.ts';
import { cancelled, clientOf, flatten, type Call, type CallOptions } from './protocol.ts';
import { routes } from './route-table.ts';
import type { Route } from './route.ts';
import type { Workspace } from './workspace/workspace.ts';

const routesByName = flatten<Route>(routes);

/** The one boundary of the desk: each transport hands its requests here, unchecked. */
export function answerRequests(workspace: Workspace, runJob: Call): Call {
  return async (name: string, input: unknown, options: CallOptions = {}) => {
    const found = routesByName.get(name);
    if (!found) throw new Refusal(`The desk has no request named ${name}. Reload the window.`);
    const parsed = found.input.safeParse(input);
    if (!parsed.success) {
      const { field, text } = firstFault(parsed.error);
      throw new Refusal(`The request ${name} cannot be used (${text}). Correct it and try again.`, field);
    }
    const { signal = new AbortController().signal, onProgress = () => undefined } = options;
    if (signal.aborted) throw cancelled();
    const jobs = clientOf<Jobs>((job, jobInput) => runJob(job, jobInput, { signal, onProgress }));
    return found.handle(parsed.data, { workspace, jobs, signal, progress: onProgress });
  };
}
