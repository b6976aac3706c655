import { Splitter, type SplitterProps } from '@mantine/core';
import { useLocalStorage } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { storageKey } from '../lib/storage.ts';
import styles from './network.module.css';

type Sizes = NonNullable<SplitterProps['sizes']>;

const AT_ONCE = { getInitialValueInEffect: false };

interface SplitProps {
  orientation: 'horizontal' | 'vertical';
  label: string;
  /** Of the first pane, in percent, until the divider is moved. */
  share: number;
  children: [ReactNode, ReactNode];
}

/** Two panes with a divider that can be dragged, and stays where it is left. */
function Split({ orientation, label, share, children }: SplitProps) {
  const shares = [share, 100 - share];
  const [sizes, setSizes] = useLocalStorage<Sizes>({
    key: storageKey(`split:${orientation}`),
    defaultValue: shares,
    ...AT_ONCE,
  });
  return (
    <Splitter
      orientation={orientation}
      classNames={{ root: styles.split, pane: styles.pane, handle: styles.divider }}
      lineSize={1}
      withHandle={false}
      getHandleProps={() => ({ 'aria-label': label })}
      sizes={sizes}
      onSizeChange={setSizes}
    >
      {children.map((child, index) => (
        <Splitter.Pane key={index} defaultSize={shares[index]} min={15}>
          {child}
        </Splitter.Pane>
      ))}
    </Splitter>
  );
}

/** In a narrow window the style sheet stacks them, so that none is mounted anew and loses what is being typed. */
export function Panes({ diagram, tables, inspector }: Record<'diagram' | 'tables' | 'inspector', ReactNode>) {
  return (
    <Split orientation="horizontal" label="Width of the diagram" share={45}>
      <div className={styles.diagramPane}>{diagram}</div>
      <Split orientation="vertical" label="Height of the table" share={62}>
        <div className={styles.tablesPane}>{tables}</div>
        {inspector}
      </Split>
    </Split>
  );
}
