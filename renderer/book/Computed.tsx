import { Button, Progress } from '@mantine/core';
import { useState, type ReactElement, type ReactNode } from 'react';
import { useCommands } from '../shared/commands.ts';
import { useDesk, type OutputOf } from '../shared/queries.ts';
import { Answered, Empty } from '../shared/states.tsx';
import type { Desk } from '#electron/desk/route-table.ts';
import { BOOK } from './state.ts';

type Name = `book.${keyof Desk['book']}`;

interface ComputedProps<Route extends Name> {
  route: Route;
  input: NonNullable<Parameters<typeof useDesk<Route>>[1]>;
  /** What is being done: "Valuing the book". */
  doing: string;
  /** What stands above in every state. It gets the answer only while that is up to date. */
  above?: (data: OutputOf<Route> | undefined) => ReactNode;
  children: (data: OutputOf<Route>, stale: boolean) => ReactNode;
}

/** Asks for work on the whole book, which may be long, and offers its progress and a way to stop it. */
export function Computed<Route extends Name>({
  route,
  input,
  doing,
  above,
  children,
}: ComputedProps<Route>): ReactElement {
  const question = JSON.stringify(input);
  const [cancelled, setCancelled] = useState<string>();
  const isCancelled = cancelled === question;
  const answer = useDesk(route, isCancelled ? null : input, BOOK);
  const isBusy = !isCancelled && !answer.error && (answer.data === undefined || answer.stale);
  const cancel = (): void => setCancelled(question);
  useCommands([{ label: `Cancel ${doing.toLowerCase()}`, keys: 'mod+.', disabled: !isBusy, run: cancel }]);
  return (
    <>
      {above?.(answer.stale ? undefined : answer.data)}
      {isCancelled ? (
        <Empty
          title={`${doing} was cancelled`}
          action={<Button onClick={() => setCancelled(undefined)}>Start again</Button>}
        />
      ) : (
        <Answered query={answer} loading={doing}>
          {(data) => children(data, answer.stale)}
        </Answered>
      )}
      {isBusy && (
        <div className="book-progress">
          <span>{doing}</span>
          <Progress aria-label={doing} value={Math.round(100 * (answer.progress?.fraction ?? 0))} w={180} />
          <Button variant="default" onClick={cancel}>
            Cancel
          </Button>
        </div>
      )}
    </>
  );
}
