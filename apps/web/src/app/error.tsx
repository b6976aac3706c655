'use client';

import { Button } from '@mantine/core';
import { Empty } from '../ui/layout.tsx';

export default function ErrorPage({ error }: { error: Error }) {
  return (
    <Empty
      title="This page ran into a fault"
      action={
        <Button variant="default" onClick={() => location.reload()}>
          Reload
        </Button>
      }
    >
      Your saved work and your draft are safe. If it happens again, report this: {error.message}
    </Empty>
  );
}
