import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';

const waiting = new Set<() => void>();
let serving = false;

function serveNext(): void {
  const [next] = waiting;
  serving = next !== undefined;
  if (!serving) return;
  waiting.delete(next);
  setTimeout(serveNext);
  flushSync(next);
}

/** Runs in a task of its own, after those that wait already. Returns the function that withdraws it. */
function inTurn(work: () => void): () => void {
  waiting.add(work);
  if (!serving) setTimeout(serveNext);
  serving = true;
  return () => void waiting.delete(work);
}

/**
 * The value as of its last turn, and undefined before the first; each new version takes a turn. Each chart
 * and grid is drawn in a task of its own, so that many never hold up the keyboard.
 */
export function useInTurn<Value>(value: Value, version = ''): Value | undefined {
  const [served, setServed] = useState<Value>();
  const serve = useEffectEvent(() => setServed(value));
  useEffect(() => inTurn(() => serve()), [version]);
  return served;
}

/** Draws its children in a task of their own, after what surrounds them. */
export const InTurn = ({ children }: { children: ReactNode }): ReactNode => useInTurn(true) && children;
