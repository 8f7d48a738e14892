import { Button, Progress } from '@mantine/core';
import { type ReactElement, type ReactNode, useState } from 'react';
import { useCommands } from '../shared/commands.ts';
import { SyntheticTag } from '../shared/controls.tsx';
import { Figures } from '../shared/Figures.tsx';
import { type OutputOf, useDesk } from '../shared/queries.ts';
import { Empty, Failure } from '../shared/states.tsx';
import { Warnings } from '../shared/Warnings.tsx';
import { MARKETS } from './state.ts';

type StudyName =
  `history.${'realised' | 'cone' | 'correlation' | 'rolls' | 'strip' | 'stripExample' | 'simulate'}`;

interface StudyProps<Name extends StudyName> {
  name: Name;
  /** Undefined while a setting is at fault. */
  input: Parameters<typeof useDesk<Name>>[1] | undefined;
  fault: string | undefined;
  children: (result: OutputOf<Name>) => ReactNode;
}

/** Runs a study whenever its input changes, with its progress, a way to stop it, and its warnings. */
export function Study<Name extends StudyName>({ name, input, fault, children }: StudyProps<Name>): ReactNode {
  const question = JSON.stringify(input);
  const [cancelled, setCancelled] = useState<string>();
  const isCancelled = input !== undefined && cancelled === question;
  const { data, error, stale, progress } = useDesk(name, isCancelled ? null : (input ?? null), MARKETS);
  const isRunning = input !== undefined && !isCancelled && !error && (data === undefined || stale);
  const cancel = (): void => setCancelled(question);
  useCommands([{ label: 'Cancel the study', keys: 'mod+.', disabled: !isRunning, run: cancel }]);

  if (fault ?? error) return <Failure error={error ?? new Error(fault)} />;
  if (isCancelled) {
    return (
      <Empty title="Cancelled" action={<Button onClick={() => setCancelled(undefined)}>Run again</Button>}>
        Run it again, or change a setting.
      </Empty>
    );
  }
  return (
    <div className="stack history-study" aria-busy={isRunning}>
      {data !== undefined && (
        <div className="stack" inert={isRunning}>
          <Warnings warnings={(data as { warnings: readonly string[] }).warnings} shown={2} />
          {children(data)}
        </div>
      )}
      {isRunning && (
        <div className="history-progress" role="status">
          <span>{progress?.stage ?? 'Working'}…</span>
          <Progress
            aria-label="Progress of the study"
            size="xs"
            w={160}
            value={100 * (progress?.fraction ?? 0)}
          />
          <Button variant="default" onClick={cancel}>
            Cancel
          </Button>
        </div>
      )}
    </div>
  );
}

/** The headline figures of a study, and what they were made from. */
export function Headline(props: { source: string; synthetic: boolean; children: ReactNode }): ReactElement {
  return (
    <div className="strip">
      <Figures>{props.children}</Figures>
      <div className="history-source">
        {props.source}
        {props.synthetic && <SyntheticTag />}
      </div>
    </div>
  );
}

export const sourceOf = (study: { underlying: string; from: string; to: string }): string =>
  `${study.underlying}, ${study.from} to ${study.to}`;

/** A grid's name is also that of its workbook, which must say that its data is synthetic. */
export const gridName = (name: string, { synthetic }: { synthetic: boolean }): string =>
  synthetic ? `${name} (synthetic)` : name;
