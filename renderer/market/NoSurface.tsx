import { Button } from '@mantine/core';
import type { ReactElement } from 'react';
import { openFiles } from '../shared/files.ts';
import { Empty } from '../shared/states.tsx';

export function NoSurface({ reason }: { reason: string }): ReactElement {
  return (
    <Empty title="This market has no surface" action={<Button onClick={openFiles}>Open files…</Button>}>
      {reason}
    </Empty>
  );
}
