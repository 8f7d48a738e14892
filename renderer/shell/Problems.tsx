import { CloseButton } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { useDesk } from '../shared/queries.ts';
import { Warnings } from '../shared/Warnings.tsx';

/** Reports the documents that could not be opened, until it is dismissed. */
export function Problems(): ReactElement | null {
  const { data: problems = [] } = useDesk('workspace.problems', undefined, { topics: ['problems'] });
  const [dismissed, setDismissed] = useState<string[]>([]);
  const messages = problems.map(({ message }) => message);
  const unread = messages.filter((message) => !dismissed.includes(message));
  if (unread.length === 0) return null;
  return (
    <div className="problems" role="alert" aria-label="Documents that could not be opened">
      <Warnings warnings={unread} />
      <CloseButton size="sm" aria-label="Dismiss" onClick={() => setDismissed(messages)} />
    </div>
  );
}
