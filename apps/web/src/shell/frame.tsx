import { ActionIcon, Indicator } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Inbox, type LucideIcon } from 'lucide-react';
import Link from 'next/link';
import { Fragment, type ReactNode } from 'react';
import { connected } from '../api/client.ts';
import { useObservable } from '../lib/observable.ts';
import { Pill } from '../ui/notice.tsx';
import { AccountMenu } from './account-menu.tsx';
import styles from './shell.module.css';
import { useViewer } from './viewer.tsx';

export interface Tab {
  title: string;
  href: string;
  icon: LucideIcon;
  current: boolean;
  count?: number;
}

interface Props {
  crumbs?: { title: string; href: string }[];
  tabs?: Tab[];
  /** Beside the crumbs. */
  status?: ReactNode;
  /** Beside the tabs. */
  actions?: ReactNode;
  children: ReactNode;
}

function Connection() {
  const isConnected = useObservable(connected);
  const [wasConnected] = useDebouncedValue(isConnected, 1000);
  return <span role="status">{!isConnected && !wasConnected && <Pill tone="caution">Reconnecting…</Pill>}</span>;
}

function InboxLink() {
  const { unreadCount } = useViewer();
  return (
    <Indicator disabled={unreadCount === 0} size={8} offset={6}>
      <ActionIcon
        component={Link}
        prefetch={false}
        href="/inbox"
        aria-label={unreadCount > 0 ? `Inbox, ${unreadCount} unread` : 'Inbox'}
      >
        <Inbox size={17} />
      </ActionIcon>
    </Indicator>
  );
}

/** The header and body of every page behind the login. */
export function Frame({ crumbs = [], tabs, status, actions, children }: Props) {
  return (
    <div className={styles.frame}>
      <header className={styles.header}>
        <a className={styles.skip} href="#content">
          Skip to the content
        </a>
        <div className={styles.top}>
          <nav className={styles.crumbs} aria-label="Breadcrumbs">
            <Link prefetch={false} href="/" style={{ display: 'flex', margin: '0 6px 0 8px' }}>
              <img src="/icon.svg" width={22} height={22} alt="Stackelgrid" />
            </Link>
            {crumbs.map(({ title, href }, index) => (
              <Fragment key={href}>
                {index > 0 && <span aria-hidden>/</span>}
                <Link prefetch={false} className={styles.crumb} href={href}>
                  {title}
                </Link>
              </Fragment>
            ))}
          </nav>
          <Connection />
          {status}
          <InboxLink />
          <AccountMenu />
        </div>
        {tabs && (
          <div className={styles.bottom}>
            <nav className={styles.tabs} aria-label="Sections">
              {tabs.map(({ title, href, icon: Icon, current, count }) => (
                <Link prefetch={false} key={title} href={href} aria-current={current ? 'page' : undefined}>
                  <Icon size={15} />
                  {title}
                  {!!count && <span className={styles.count}>{count}</span>}
                </Link>
              ))}
            </nav>
            {actions}
          </div>
        )}
      </header>
      <main id="content" className={styles.main} tabIndex={-1}>
        {children}
      </main>
    </div>
  );
}
