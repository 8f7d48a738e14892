import { useState } from 'react';
import type { Answer } from '../shared/queries.ts';

/** A price depends on these alone, so saving a trade asks for nothing again. */
export const PRICE_SOURCES = { topics: ['markets', 'sessions'], keep: false } as const;

export const isCurrent = ({ data, error, stale }: Answer<unknown>): boolean =>
  error !== null || (data !== undefined && !stale);

/**
 * Holds the last answer, marked stale, while the next is awaited or not yet asked for, so that the screen
 * does not blink at each key. An answer about another `subject` is not held.
 */
export function useHeld<Data>(answer: Answer<Data>, subject: string): Answer<Data> {
  const [held, setHeld] = useState<{ data: Data | undefined; subject: string }>();
  if (isCurrent(answer) && (held?.data !== answer.data || held?.subject !== subject)) {
    setHeld({ data: answer.data, subject });
  }
  if (answer.data !== undefined || answer.error) return answer;
  return { ...answer, data: held?.subject === subject ? held.data : undefined, stale: true };
}
