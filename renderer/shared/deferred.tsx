import { useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { Failure } from './states.tsx';

interface Code<Props> {
  Loaded?: ComponentType<Props>;
  error?: unknown;
}

export interface Deferred<Props> {
  load: () => Promise<Code<Props>>;
  View: (props: Props) => ReactNode;
}

/** A component whose code loads on first use. React's own `lazy` would hold it back for 300 ms more. */
export function deferred<Props extends object>(source: () => Promise<ComponentType<Props>>): Deferred<Props> {
  let code: Code<Props> = {};
  const load = (): Promise<Code<Props>> =>
    source().then(
      (Loaded) => (code = { Loaded }),
      (error: unknown) => ({ error }),
    );
  function View(props: Props): ReactNode {
    const [{ Loaded, error }, setState] = useState(code);
    useEffect(() => {
      if (!Loaded) void load().then(setState);
    }, [Loaded]);
    return error ? <Failure error={error} /> : Loaded && <Loaded {...props} />;
  }
  return { load, View };
}
