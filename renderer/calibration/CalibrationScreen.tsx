import type { ReactElement } from 'react';
import { Empty } from '../shared/states.tsx';

export function CalibrationScreen(): ReactElement {
  return <Empty title="The Calibration screen is not built yet" />;
}
