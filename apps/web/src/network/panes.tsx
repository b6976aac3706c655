import { Splitter, type SplitterProps } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { recall, store } from '../lib/storage.ts';
import styles from './network.module.css';

type Sizes = NonNullable<SplitterProps['sizes']>;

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
  const name = `split:${orientation}`;
  const [sizes, showSizes] = useState(() => (recall(name) as Sizes | null) ?? shares);
  // Only a move is stored, so a tab that is about to learn of a logout writes nothing after it.
  const setSizes = (moved: Sizes) => {
    showSizes(moved);
    store(name, moved);
  };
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
