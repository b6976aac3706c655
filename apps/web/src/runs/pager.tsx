import { ActionIcon, Group } from '@mantine/core';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { figure } from '../lib/format.ts';
import { Muted } from '../ui/layout.tsx';

interface Props {
  /** What is paged, such as "buses". */
  of: string;
  offset: number;
  size: number;
  total: number;
  onMove(offset: number): void;
  /** Stands in for the count of what is shown. */
  children?: ReactNode;
}

/** Steps through a long list. One that fits on a page needs none. */
export function Pager({ of, offset, size, total, onMove, children }: Props) {
  if (total <= size) return null;
  const end = Math.min(offset + size, total);
  return (
    <Group gap={4} wrap="nowrap">
      <ActionIcon
        aria-label={`Previous ${of}`}
        disabled={offset === 0}
        onClick={() => onMove(Math.max(0, offset - size))}
      >
        <ChevronLeft size={16} />
      </ActionIcon>
      {children ?? (
        <Muted>
          {figure(offset + 1, 0)} to {figure(end, 0)} of {figure(total, 0)} {of}
        </Muted>
      )}
      <ActionIcon aria-label={`Next ${of}`} disabled={end === total} onClick={() => onMove(end)}>
        <ChevronRight size={16} />
      </ActionIcon>
    </Group>
  );
}
