import type { ReactNode } from 'react';
import type { Answer } from '../../shared/queries.ts';
import { inFormWords } from '../sheet/read.ts';

interface AwaitedProps<Data> {
  answer: Answer<Data>;
  children: (data: Data) => ReactNode;
}

/** A part of the answer. Until it comes its place stays quiet, since the price above says what is amiss. */
export function Awaited<Data>({ answer: { data, error }, children }: AwaitedProps<Data>): ReactNode {
  if (data !== undefined) return children(data);
  return <div className="state">{error && <p>{inFormWords(error.message)}</p>}</div>;
}
