import { useElementSize } from '@mantine/hooks';
import type { PlotOptions } from '@observablehq/plot';
import { useEffect, useRef } from 'react';
import styles from './charts.module.css';
import type * as Marks from './plot.ts';

export interface Series {
  label: string;
  colour: string;
  dashed?: boolean;
}

interface Props {
  /** What the chart shows, for those who cannot see it. */
  label: string;
  height?: number;
  legend?: readonly Series[];
  /** Keep it stable between renders: a new function redraws the chart. */
  draw(marks: typeof Marks): PlotOptions;
}

export const DASHES = '5 4';

export function Chart({ label, height = 260, legend, draw }: Props) {
  const { ref: frame, width } = useElementSize<HTMLDivElement>();
  const canvas = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (width === 0) return;
    let wanted = true;
    void import('./plot.ts').then(
      (marks) => {
        if (!wanted) return;
        const { x, y, ...options } = draw(marks);
        const axis = { labelArrow: false, tickSize: 0 };
        const chart = marks.plot({
          width,
          height,
          marginLeft: 64,
          marginTop: 26,
          marginBottom: 36,
          x: { ...axis, tickSpacing: 100, ...x },
          y: { ...axis, grid: true, nice: true, ticks: 5, ...y },
          ...options,
        });
        chart.ariaHidden = 'true';
        canvas.current?.replaceChildren(chart);
      },
      () =>
        canvas.current?.replaceChildren('The chart could not be loaded. Check the connection, and reload the page.'),
    );
    return () => void (wanted = false);
  }, [width, height, draw]);
  return (
    <div ref={frame}>
      <div ref={canvas} className={styles.chart} style={{ height }} role="img" aria-label={label} />
      {legend && (
        <div className={styles.legend}>
          {legend.map(({ label: name, colour, dashed }, index) => (
            <span key={index}>
              <svg width="20" height="4" aria-hidden>
                <path d="M0 2h20" stroke={colour} strokeWidth="2" strokeDasharray={dashed ? DASHES : undefined} />
              </svg>
              {name}
            </span>
          ))}
        </div>
      )}
    </div>
  );
}
