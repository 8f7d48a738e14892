import { Loader } from '@mantine/core';
import { IconAlertCircle } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import { messageOf } from './notices.ts';

interface EmptyProps {
  title: string;
  /** What to do about it. */
  children?: ReactNode;
  action?: ReactNode;
}

export function Empty({ title, children, action }: EmptyProps): ReactElement {
  return (
    <div className="state">
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

/** Appears only after a moment, so that a quick answer does not flash. */
export function Loading({ children = 'Loading' }: { children?: ReactNode }): ReactElement {
  return (
    <div className="state state-loading" role="status">
      <Loader size="xs" />
      <p>{children}…</p>
    </div>
  );
}

export function Failure({ error, action }: { error: unknown; action?: ReactNode }): ReactElement {
  return (
    <div className="state" role="alert">
      <IconAlertCircle size={20} className="warn" aria-hidden />
      <p className="state-message">{messageOf(error)}</p>
      {action}
    </div>
  );
}

interface AnsweredProps<Data> {
  query: { data: Data | undefined; error: unknown };
  loading?: string;
  children: (data: Data) => ReactNode;
}

/** Shows a query's answer, or why there is none yet. */
export function Answered<Data>({ query, loading, children }: AnsweredProps<Data>): ReactNode {
  if (query.error) return <Failure error={query.error} />;
  return query.data === undefined ? <Loading>{loading}</Loading> : children(query.data);
}
