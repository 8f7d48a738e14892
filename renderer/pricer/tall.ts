import { useMediaQuery } from '@mantine/hooks';

/** Whether there is room for the whole term sheet, and for two charts. */
export const useTallWindow = (): boolean =>
  useMediaQuery('(min-height: 950px)', false, { getInitialValueInEffect: false });
