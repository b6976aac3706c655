import type { Scenario } from '@stackelgrid/model';
import type { ReactNode } from 'react';
import {
  FURTHER_FIRMS,
  MARK_COLOURS,
  MARK_SIGNS,
  NO_FIRM,
  SERIES,
  type Mark,
  type PriceScale,
} from '../lib/colours.ts';
import { firmTitle } from '../lib/elements.ts';
import { capitalised, figure } from '../lib/format.ts';
import { Swatch } from '../ui/layout.tsx';
import styles from './diagram.module.css';

const SYMBOLS = {
  demand: <path d="M4 2h10L9 11z" fill="var(--text)" />,
  idle: <circle cx="9" cy="6" r="5" fill="none" stroke="var(--muted)" strokeWidth="1.5" />,
  flow: <path d="M0 6h18M7 2.5v7L13 6z" fill="var(--muted)" stroke="var(--muted)" />,
  blocked: (
    <>
      <path d="M0 6h18" stroke="var(--wire)" />
      <path d="M9 1.5v9" stroke="var(--congested)" strokeWidth="1.75" />
    </>
  ),
  oneWay: <path d="M0 6h18M7 2.5 12 6 7 9.5" fill="none" stroke="var(--muted)" />,
  congested: <path d="M0 6h18M9 0v12" stroke="var(--congested)" strokeWidth="2.5" />,
};

export function SymbolKey({ symbol, children }: { symbol: keyof typeof SYMBOLS; children: ReactNode }) {
  return (
    <span className={styles.key}>
      <svg width="18" height="12" aria-hidden>
        {SYMBOLS[symbol]}
      </svg>
      {children}
    </span>
  );
}

export function FirmKeys({ scenario }: { scenario: Scenario }) {
  const { firms, generators } = scenario;
  return (
    <>
      {firms.slice(0, SERIES.length).map(({ id }, index) => (
        <Swatch key={id} colour={SERIES[index]}>
          {firmTitle(scenario, id)}
        </Swatch>
      ))}
      {firms.length > SERIES.length && <Swatch colour={FURTHER_FIRMS}>Other firms</Swatch>}
      {generators.some(({ firm }) => firm === undefined) && <Swatch colour={NO_FIRM}>Generator with no firm</Swatch>}
    </>
  );
}

export function PriceKey({ scale }: { scale: PriceScale }) {
  const { low, high, cutLow, cutHigh, isLevel, colourOf } = scale;
  if (isLevel) return <Swatch colour={colourOf(low)}>Price {figure(low)} $/MWh everywhere</Swatch>;
  const stops = Array.from({ length: 9 }, (_, step) => colourOf(low + ((high - low) * step) / 8));
  return (
    <span className={styles.key}>
      Price {cutLow && '≤'}
      {figure(low)}
      <span className={styles.ramp} style={{ background: `linear-gradient(to right, ${stops.join()})` }} />
      {cutHigh && '≥'}
      {figure(high)} $/MWh
    </span>
  );
}

export function MarkKeys({ marks }: { marks: ReadonlyMap<string, Mark> }) {
  return [...new Set(marks.values())].sort().map((mark) => (
    <span key={mark} className={styles.key}>
      <span className={styles.mark} style={{ background: MARK_COLOURS[mark] }} aria-hidden>
        {MARK_SIGNS[mark]}
      </span>
      {capitalised(mark)}
    </span>
  ));
}
