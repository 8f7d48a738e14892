import {
  keepPreviousData,
  notifyManager,
  QueryClient,
  useQuery,
  type FetchQueryOptions,
  type Query,
} from '@tanstack/react-query';
import { useState } from 'react';
import type { Progress } from '#core/run.ts';
import type { CallOptions, Change } from '#electron/desk/protocol.ts';
import type { Desk } from '#electron/desk/route-table.ts';
import { desk, host } from '../desk/client.ts';

type RouteName = { [Area in keyof Desk]: `${Area}.${keyof Desk[Area] & string}` }[keyof Desk];
type MethodOf<Name> = Name extends `${infer Area extends keyof Desk}.${infer Member}`
  ? Desk[Area][Member & keyof Desk[Area]]
  : never;
type InputOf<Name> = MethodOf<Name> extends (input: infer Input) => unknown ? Input : never;
export type OutputOf<Name extends RouteName> =
  MethodOf<Name> extends (input: never) => Promise<infer Output> ? Output : never;

// An answer is drawn as it arrives. The default timer would let a frame and other work in first.
notifyManager.setScheduler(queueMicrotask);

export const queryClient = new QueryClient({
  defaultOptions: {
    // The desk announces every change, so nothing goes stale by itself, and being offline is no matter.
    queries: {
      staleTime: Infinity,
      gcTime: 60_000,
      retry: false,
      networkMode: 'always',
    },
  },
});

const HOUSEKEEPING = ['settings', 'state', 'recent', 'problems'];

/** The longest that the other questions wait for the latest. */
const HEAD_START_MS = 150;

/** While it is set, a question that is asked counts as under way, but is sent only after this. */
let headStart: Promise<unknown> | undefined;

/** The whole window hangs on the lists, and they are quick. */
const isList = (name: string): boolean => name.endsWith('.list');

const askAgain = ({ queryKey }: Query): Promise<void> =>
  queryClient.refetchQueries({ queryKey, exact: true });

/** Drops every answer, finished or on its way, that a change to the workspace may have outdated. */
async function refresh({ topic }: Change): Promise<void> {
  const predicate = ({ meta }: Query): boolean =>
    Array.isArray(meta?.topics) ? meta.topics.includes(topic) : !HOUSEKEEPING.includes(topic);
  queryClient.removeQueries({ predicate, type: 'inactive' });
  await queryClient.cancelQueries({ predicate });
  await queryClient.invalidateQueries({ predicate, refetchType: 'none' });
  // The latest question first: it is the likeliest to be of what the user has just changed.
  const [latest, ...others] = queryClient.getQueryCache().findAll({ predicate, type: 'active' }).reverse();
  if (!latest) return;
  headStart = Promise.race([askAgain(latest), new Promise((resolve) => setTimeout(resolve, HEAD_START_MS))]);
  for (const other of others) void askAgain(other);
  headStart = undefined;
}
host.onChange((change) => void refresh(change));

interface AskOptions {
  /** The collections that the answer depends on; by default all of the user's work. */
  topics?: readonly string[];
  /** False shows nothing, instead of the previous answer, while a new input is being answered. */
  keep?: boolean;
}

export interface Answer<Data> {
  /** Undefined before the first answer, and after a refusal. */
  data: Data | undefined;
  error: Error | null;
  /** True while `data` answers an earlier input or an earlier state of the workspace. */
  stale: boolean;
  /** Of the request under way, where it reports any. */
  progress: Progress | undefined;
}

type Ask = (input: unknown, options: CallOptions) => Promise<unknown>;
type Report = { signal: AbortSignal; update: Progress };

function questionOf<Name extends RouteName>(
  name: Name,
  input: InputOf<Name> | null,
  topics?: readonly string[],
  report?: (latest: Report | undefined) => void,
): FetchQueryOptions<{ output: OutputOf<Name> }> {
  return {
    queryKey: [name, input],
    queryFn: async ({ signal }) => {
      if (headStart && !isList(name)) await headStart;
      const [area, member] = name.split('.');
      const routes = desk as unknown as Record<string, Record<string, Ask>>;
      const output = await routes[area][member](input, {
        signal,
        onProgress: (update) => report?.({ signal, update }),
      });
      report?.(undefined);
      // Wrapped, because the cache takes undefined for no answer.
      return { output: output as OutputOf<Name> };
    },
    meta: { topics },
    // A list that comes back the same draws nothing again.
    structuralSharing: isList(name),
  };
}

/**
 * Asks the desk, and again whenever the input or the workspace changes. A request that is no longer
 * wanted is cancelled and its answer dropped. A null input asks nothing.
 */
export function useDesk<Name extends RouteName>(
  name: Name,
  input: InputOf<Name> | null,
  { topics, keep = true }: AskOptions = {},
): Answer<OutputOf<Name>> {
  const [reported, setReported] = useState<Report>();
  const enabled = input !== null;
  const query = useQuery({
    ...questionOf(name, input, topics, setReported),
    enabled,
    placeholderData: keep && enabled ? keepPreviousData : undefined,
  });
  const data = query.error ? undefined : query.data?.output;
  return {
    data,
    error: query.error,
    // Getters, so that only a caller who reads these is drawn again as a request starts and ends.
    get stale() {
      return data !== undefined && (query.isFetching || query.isPlaceholderData);
    },
    get progress() {
      return query.isFetching && !reported?.signal.aborted ? reported?.update : undefined;
    },
  };
}

/** Asks ahead of the screen that will want the answer. That screen reports a refusal. */
export function askAhead<Name extends RouteName>(
  name: Name,
  input: InputOf<Name>,
  topics: readonly string[],
): Promise<OutputOf<Name> | undefined> {
  return queryClient.fetchQuery(questionOf(name, input, topics)).then(
    ({ output }) => output,
    () => undefined,
  );
}
