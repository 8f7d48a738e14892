import type { ReactElement } from 'react';
import { Empty } from '../shared/states.tsx';

export function PricerScreen(): ReactElement {
  return <Empty title="The Pricer screen is not built yet" />;
}
