import { useCallback } from 'react';
import { figure, precise } from '../lib/format.ts';
import { Chart, DASHES, type Series } from './chart.tsx';
import type * as Marks from './plot.ts';

interface ChartPoint {
  x: number;
  /** `null` leaves a gap. */
  y: number | null;
}

interface LineSeries extends Series {
  points: readonly ChartPoint[];
}

/** Keep it stable between renders. */
export interface LineChartSpec {
  x: string;
  y: string;
  series: readonly LineSeries[];
  /** Ringed points, each with its name. */
  marked?: readonly (ChartPoint & { label: string })[];
  /** A stretch of the x axis to shade. */
  band?: [number, number];
  /** A stretch between two lines to shade. */
  between?: readonly { x: number; y1: number | null; y2: number | null }[];
  xDomain?: [number, number];
  yDomain?: [number, number];
  wholeX?: boolean;
  dots?: boolean;
  steps?: boolean;
}

const MOST_DOTS = 60;
const SHADE = { fill: 'var(--wire)', fillOpacity: 0.22 };

/** An axis around values that differ by rounding alone. Fitted to them, it would blow that noise up into a shape. */
function levelDomain(points: readonly ChartPoint[]): [number, number] | undefined {
  const values = Float64Array.from(points.flatMap(({ y }) => y ?? [])).sort();
  const [low, high] = [values[0], values[values.length - 1]];
  const room = Math.max(1, 0.1 * Math.abs(high));
  return high - low < Math.max(0.005, 1e-6 * Math.abs(high)) ? [low - room, high + room] : undefined;
}

export function LineChart({ label, spec, height }: { label: string; spec: LineChartSpec; height?: number }) {
  const draw = useCallback(
    ({ areaY, line, dot, rectX, tip, pointer }: typeof Marks) => {
      const { series, marked = [], band, between } = spec;
      const curve = spec.steps ? 'step-after' : 'linear';
      const at = { x: 'x', y: 'y' };
      const named = [...series.flatMap(({ label, points }) => points.map((point) => ({ ...point, label }))), ...marked];
      const title = ({ label, x, y }: (typeof named)[number]) =>
        `${label}\n${spec.x}: ${precise(x, 0, 3)}\n${spec.y}: ${figure(y)}`;
      const wholeTicks = (value: number) => (Number.isInteger(value) ? String(value) : '');
      return {
        x: { label: spec.x, domain: spec.xDomain, tickFormat: spec.wholeX ? wholeTicks : undefined },
        y: { label: spec.y, domain: spec.yDomain ?? levelDomain(named), nice: !spec.yDomain },
        marks: [
          band && rectX([band], { x1: '0', x2: '1', ...SHADE }),
          between && areaY(between, { x: 'x', y1: 'y1', y2: 'y2', curve, ...SHADE }),
          series.map(({ points, colour, dashed }) => [
            line(points, {
              ...at,
              stroke: colour,
              strokeWidth: 2,
              strokeDasharray: dashed ? DASHES : undefined,
              curve,
              clip: Boolean(spec.xDomain ?? spec.yDomain),
            }),
            spec.dots && points.length <= MOST_DOTS ? dot(points, { ...at, fill: colour, r: 3 }) : null,
          ]),
          dot(marked, { ...at, r: 5, stroke: 'var(--text)', strokeWidth: 2, fill: 'var(--page)' }),
          tip(named, pointer({ ...at, title, stroke: 'var(--border)' })),
        ],
      };
    },
    [spec],
  );
  return <Chart label={label} height={height} legend={spec.series} draw={draw} />;
}
