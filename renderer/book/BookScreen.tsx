import type { ReactElement } from 'react';
import { Empty } from '../shared/states.tsx';

export function BookScreen(): ReactElement {
  return <Empty title="The Book screen is not built yet" />;
}
