import { CircleAlert, CircleCheck, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import styles from './ui.module.css';

export type Tone = 'good' | 'caution' | 'bad' | 'info' | 'neutral';

const ICONS = { good: CircleCheck, caution: TriangleAlert, bad: CircleAlert, info: Info, neutral: Info };

interface NoticeProps {
  tone: Tone;
  /** For what is worth knowing but asks for nothing: only the icon has colour. */
  quiet?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone, quiet, action, children }: NoticeProps) {
  const Icon = ICONS[tone];
  return (
    <div className={`${styles.notice} ${styles[tone]}`} data-quiet={quiet} role={tone === 'bad' ? 'alert' : 'status'}>
      <Icon size={16} />
      <div className={styles.noticeBody}>
        <div>{children}</div>
        {action}
      </div>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly string[] }) {
  if (warnings.length === 0) return null;
  return (
    <Notice tone="caution" quiet>
      {warnings.join('\n')}
    </Notice>
  );
}

/** A status. Its icon and words carry the meaning, so that colour never has to. */
export function Pill({ tone, icon, children }: { tone: Tone; icon?: ReactNode; children: ReactNode }) {
  const Icon = ICONS[tone];
  return (
    <span className={`${styles.pill} ${styles[tone]}`}>
      {icon ?? (tone !== 'neutral' && tone !== 'info' && <Icon size={12} />)}
      {children}
    </span>
  );
}
