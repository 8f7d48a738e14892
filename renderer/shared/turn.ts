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

/**
 * False until this component's turn comes. Charts and grids are slow to mount, so each takes a
 * task of its own, and a screen full of them never holds up the keyboard.
 */
export function useTurn(): boolean {
  const [mounted, setMounted] = useState(false);
  useEffect(() => {
    const mount = (): void => setMounted(true);
    waiting.add(mount);
    if (!serving) setTimeout(serveNext);
    serving = true;
    return () => void waiting.delete(mount);
  }, []);
  return mounted;
}
