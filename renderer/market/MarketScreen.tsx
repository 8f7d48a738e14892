import type { ReactElement } from 'react';
import { Empty } from '../shared/states.tsx';

export function MarketScreen(): ReactElement {
  return <Empty title="The Market screen is not built yet" />;
}
