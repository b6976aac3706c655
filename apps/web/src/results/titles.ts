import {
  STUDY_PARAMETER_INFO,
  type LeaderMethod,
  type RunRequest,
  type RunResult,
  type StudyRow,
} from '@stackelgrid/model';
import { listOf } from '../lib/format.ts';
import type { Tone } from '../ui/notice.tsx';

export type Status = RunResult['status'] | StudyRow['status'];

const STATUSES: Record<Status, { label: string; tone: Tone }> = {
  optimal: { label: 'Proven optimal', tone: 'good' },
  equilibrium: { label: 'Proven equilibrium', tone: 'good' },
  complete: { label: 'Complete', tone: 'neutral' },
  time_limit: { label: 'Not proven', tone: 'caution' },
  tie_dependent: { label: 'Depends on a tie', tone: 'caution' },
  local: { label: 'Local, not proven', tone: 'caution' },
  cycle: { label: 'No equilibrium found', tone: 'caution' },
  partial: { label: 'Some points missing', tone: 'caution' },
  not_converged: { label: 'Did not converge', tone: 'bad' },
  infeasible: { label: 'Infeasible', tone: 'bad' },
  unbounded: { label: 'Unbounded', tone: 'bad' },
  failed: { label: 'Failed', tone: 'bad' },
  skipped: { label: 'Skipped', tone: 'neutral' },
};

const CLEARING_STATUSES: Partial<typeof STATUSES> = {
  optimal: { label: 'Cleared', tone: 'good' },
  time_limit: { label: 'Not cleared in time', tone: 'caution' },
};

export function statusLook(status: Status, kind: RunRequest['kind']): { label: string; tone: Tone } {
  return (kind === 'clearing' && CLEARING_STATUSES[status]) || STATUSES[status];
}

export const METHOD_TITLES: Record<LeaderMethod, string> = {
  global: 'Global search',
  sqp: 'SQP',
  'interior-point': 'Interior point',
  'augmented-lagrangian': 'Augmented Lagrangian',
};

const CHOSEN = { bids: 'bids', capacity: 'offered capacity', both: 'bids and offered capacity' };

export function requestTitle(request: RunRequest): string {
  switch (request.kind) {
    case 'clearing':
      return 'Market clearing';
    case 'leader': {
      const { firm, method, bids, strategy = 'bids' } = request;
      const chosen = `${bids === 'constant' ? 'constant ' : ''}${CHOSEN[strategy]}`;
      return `Best ${chosen} for firm ${firm}${method === 'global' ? '' : ` (${METHOD_TITLES[method]})`}`;
    }
    case 'nash':
      return request.firms ? `Nash game of ${listOf(request.firms)}` : 'Nash game of all firms';
    case 'study': {
      const { parameter, elementId, run } = request;
      const firm = run.kind === 'leader' ? run.firm : undefined;
      if (parameter === 'leader') return 'Each firm as leader';
      if (parameter === 'method') return `Four methods for firm ${firm}`;
      const subject = firm ? `firm ${firm} leading` : run.kind === 'nash' ? 'Nash' : 'clearing';
      return `Study of ${STUDY_PARAMETER_INFO[parameter].title.toLowerCase()}${elementId ? ` at ${elementId}` : ''}, ${subject}`;
    }
  }
}
