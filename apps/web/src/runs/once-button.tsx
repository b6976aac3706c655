import { Button, type ButtonProps } from '@mantine/core';
import { useOnce } from '../lib/use-once.ts';

/** Starts or cancels a run, once however often it is clicked. */
export function OnceButton({ action, ...props }: ButtonProps & { action(): Promise<unknown> }) {
  const { busy, run } = useOnce(action);
  return <Button variant="default" {...props} loading={busy} onClick={() => run()} />;
}
