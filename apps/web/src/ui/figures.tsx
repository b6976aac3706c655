import { Fragment } from 'react';
import styles from './figures.module.css';

export interface KeyFigure {
  title: string;
  value: string;
  unit?: string;
  aside?: string;
}

export function KeyFigures({ figures, narrow }: { figures: readonly KeyFigure[]; narrow?: boolean }) {
  return (
    <dl className={styles.figures} data-narrow={narrow}>
      {figures.map(({ title, value, unit, aside }) => (
        <div key={title}>
          <dt>{title}</dt>
          <dd className={styles.value}>
            {value} <small>{unit}</small>
          </dd>
          {aside && <dd className={styles.aside}>{aside}</dd>}
        </div>
      ))}
    </dl>
  );
}

export function Facts({ facts }: { facts: readonly [string, string][] }) {
  return (
    <dl className={styles.facts}>
      {facts.map(([title, value]) => (
        <Fragment key={title}>
          <dt>{title}</dt>
          <dd>{value}</dd>
        </Fragment>
      ))}
    </dl>
  );
}
