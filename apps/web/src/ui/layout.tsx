import { Box, Group, Loader, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import { useEffect, useId, type ReactNode } from 'react';
import styles from './ui.module.css';

export function usePageTitle(title: string): void {
  useDocumentTitle(`${title} · Stackelgrid`);
}

export function Page({ width = 1120, children }: { width?: number; children: ReactNode }) {
  return (
    <div className={styles.page} style={{ maxWidth: width }}>
      {children}
    </div>
  );
}

/** Two children: the main column, and a narrow one beside or beneath it. */
export function WithSidebar({ children }: { children: ReactNode }) {
  return <div className={styles.withSidebar}>{children}</div>;
}

interface Heading {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, about, actions }: Heading) {
  usePageTitle(title);
  return (
    <Group justify="space-between" align="flex-start" gap="xs">
      <Box flex="1 1 260px" miw={0}>
        <Title order={1}>{title}</Title>
        {about && (
          <Text size="sm" c="dimmed" mt={2}>
            {about}
          </Text>
        )}
      </Box>
      <Group gap="xs">{actions}</Group>
    </Group>
  );
}

interface PanelProps extends Partial<Heading> {
  /** Lets a link point at it, even though it appears only once its data has come. */
  id?: string;
  padded?: boolean;
  children: ReactNode;
}

export function Panel({ id, title, about, actions, padded, children }: PanelProps) {
  const titleId = useId();
  useEffect(() => void (id && location.hash === `#${id}` && document.getElementById(id)?.scrollIntoView()), [id]);
  return (
    <section id={id} className={styles.panel} aria-labelledby={title && titleId}>
      {title && (
        <div className={styles.panelHeader}>
          <div>
            <Title order={2} id={titleId}>
              {title}
            </Title>
            {about && (
              <Text size="xs" c="dimmed">
                {about}
              </Text>
            )}
          </div>
          {actions && <Group gap="xs">{actions}</Group>}
        </div>
      )}
      {padded ? <Box p={14}>{children}</Box> : children}
    </section>
  );
}

interface RowProps {
  before?: ReactNode;
  after?: ReactNode;
  /** Keeps it on one line in a side panel. */
  narrow?: boolean;
  children: ReactNode;
}

/** One entry of a list in a panel: what it is on the left, its state and controls on the right. */
export function ListRow({ before, after, narrow, children }: RowProps) {
  return (
    <div className={styles.row}>
      {before}
      <Box flex={narrow ? '1 1 80px' : '1 1 220px'} miw={0}>
        {children}
      </Box>
      {after && <Group gap="xs">{after}</Group>}
    </div>
  );
}

export function Muted({ children }: { children: ReactNode }) {
  return (
    <Text size="xs" c="dimmed">
      {children}
    </Text>
  );
}

export function Empty({ title, action, children }: { title: string; action?: ReactNode; children?: ReactNode }) {
  return (
    <Stack align="center" gap={6} px="md" py={40} ta="center">
      <Text fw={600}>{title}</Text>
      <Text size="sm" c="dimmed" maw={440}>
        {children}
      </Text>
      {action && <Box mt={6}>{action}</Box>}
    </Stack>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }) {
  return (
    <Group justify="center" gap="xs" py={56} role="status">
      <Loader size={16} color="gray" />
      <Text size="sm" c="dimmed">
        {children}
      </Text>
    </Group>
  );
}

export function Swatch({ colour, children }: { colour: string; children: ReactNode }) {
  return (
    <Group component="span" display="inline-flex" gap={6} wrap="nowrap">
      <span className={styles.swatch} style={{ background: colour }} />
      <span className={styles.swatchLabel}>{children}</span>
    </Group>
  );
}
