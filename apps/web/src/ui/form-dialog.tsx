import { Button, Group, Modal, Stack, TextInput } from '@mantine/core';
import { useEffect, useState, type ReactNode } from 'react';
import { useAction } from '../api/mutations.ts';
import { Notice } from './notice.tsx';

interface Props {
  title: string;
  /** The words on its button. */
  action: string;
  size?: number;
  danger?: boolean;
  disabled?: boolean;
  /** The dialog closes when this resolves, unless with `'stay'`. What it throws is shown. */
  onSubmit(): Promise<unknown>;
  onClose(): void;
  children?: ReactNode;
}

/** What has the focus, or for a menu's item, which goes with its menu, the menu's button. */
function opener(): HTMLElement | null {
  const focused = document.activeElement as HTMLElement | null;
  return document.getElementById(focused?.closest('[role=menu]')?.getAttribute('aria-labelledby') ?? '') ?? focused;
}

export const isDialogOpen = () => document.querySelector('[role=dialog][aria-modal]') !== null;

export function FormDialog({ title, action, size = 440, danger, disabled, onSubmit, onClose, children }: Props) {
  const [returnTo] = useState(opener);
  useEffect(() => () => returnTo?.focus({ preventScroll: true }), [returnTo]);
  const { run, busy, error } = useAction(async () => (await onSubmit()) === 'stay' || onClose());
  return (
    <Modal opened title={title} size={size} onClose={onClose} closeOnClickOutside={false}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!disabled) run();
        }}
      >
        <Stack gap="sm" fz="sm">
          {children}
          {error && <Notice tone="bad">{error}</Notice>}
          <Group justify="flex-end" gap="xs" mt={4}>
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button
              type="submit"
              color={danger ? 'red.9' : undefined}
              loading={busy}
              disabled={disabled}
              data-autofocus={!(danger || disabled) || undefined}
            >
              {action}
            </Button>
          </Group>
        </Stack>
      </form>
    </Modal>
  );
}

interface NameProps extends Omit<Props, 'onSubmit'> {
  initial?: string;
  onSubmit(name: string): Promise<unknown>;
}

/** Asks for one name. */
export function NameDialog({ initial = '', onSubmit, children, ...dialog }: NameProps) {
  const [name, setName] = useState(initial);
  return (
    <FormDialog {...dialog} disabled={!name.trim()} onSubmit={() => onSubmit(name.trim())}>
      <TextInput label="Name" data-autofocus value={name} onChange={({ target }) => setName(target.value)} />
      {children}
    </FormDialog>
  );
}

/** Holds one dialog at a time. Render `dialog`, and give `open` a function of the way to close it. */
export function useDialog() {
  const [dialog, setDialog] = useState<ReactNode>(null);
  return { dialog, open: (render: (close: () => void) => ReactNode) => setDialog(render(() => setDialog(null))) };
}
