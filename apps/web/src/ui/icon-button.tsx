import { ActionIcon, Tooltip } from '@mantine/core';
import type { LucideIcon } from 'lucide-react';

interface Props {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ label, icon: Icon, disabled, onClick }: Props) {
  return (
    <Tooltip label={label}>
      <ActionIcon aria-label={label} disabled={disabled} bg={disabled ? 'none' : undefined} onClick={onClick}>
        <Icon size={16} />
      </ActionIcon>
    </Tooltip>
  );
}
