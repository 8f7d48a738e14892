import { useEffect, useState } from 'react';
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
 * The latest value that has had its turn, and undefined before the first. Charts and grids are slow
 * to draw, so each takes a task of its own, and a screen full of them never holds up the keyboard.
 */
export function useInTurn<Value>(value: Value): Value | undefined {
  const [served, setServed] = useState<Value>();
  useEffect(() => inTurn(() => setServed(value)), [value]);
  return served;
}
