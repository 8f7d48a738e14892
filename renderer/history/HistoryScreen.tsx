import type { ReactElement } from 'react';
import { Empty } from '../shared/states.tsx';

export function HistoryScreen(): ReactElement {
  return <Empty title="The History screen is not built yet" />;
}
