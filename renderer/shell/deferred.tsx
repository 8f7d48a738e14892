import { useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { Failure } from '../shared/states.tsx';

export interface Deferred<Props> {
  load: () => Promise<unknown>;
  View: (props: Props) => ReactNode;
}

/** A component whose code loads on first use. React's own `lazy` would hold it back for 300 ms more. */
export function deferred<Props extends object>(source: () => Promise<ComponentType<Props>>): Deferred<Props> {
  const code: { Loaded?: ComponentType<Props> } = {};
  const load = async (): Promise<ComponentType<Props>> => (code.Loaded ??= await source());
  function View(props: Props): ReactNode {
    const [{ Loaded, error }, setState] = useState<typeof code & { error?: unknown }>({ ...code });
    useEffect(() => {
      if (Loaded) return;
      load().then(
        () => setState({ ...code }),
        (reason: unknown) => setState({ error: reason }),
      );
    }, [Loaded]);
    if (error) return <Failure error={error} />;
    return Loaded && <Loaded {...props} />;
  }
  return { load, View };
}
