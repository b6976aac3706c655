import type { RunKind } from '@stackelgrid/model';
import { Pill } from '../ui/notice.tsx';
import { statusLook, type Status } from './titles.ts';

export function StatusPill({ status, kind }: { status: Status; kind: RunKind }) {
  const { label, tone } = statusLook(status, kind);
  return <Pill tone={tone}>{label}</Pill>;
}
