import { SERIES } from '../lib/colours.ts';
import styles from './history.module.css';
import type { GraphRow } from './lanes.ts';

const LANE_WIDTH = 16;

const x = (lane: number) => (lane + 0.5) * LANE_WIDTH;
const colour = (lane: number) => SERIES[lane % SERIES.length];

export function GraphCell({ row: { lane, above, below, through }, lanes }: { row: GraphRow; lanes: number }) {
  const strokes = [
    ...through.map((each) => ({ each, path: `M${x(each)} 0V100` })),
    ...above.map((each) => ({ each, path: `M${x(each)} 0Q${x(each)} 50 ${x(lane)} 50` })),
    ...below.map((each) => ({ each, path: `M${x(lane)} 50Q${x(each)} 50 ${x(each)} 100` })),
  ];
  return (
    <div className={styles.graph} style={{ width: lanes * LANE_WIDTH }} aria-hidden>
      <svg viewBox={`0 0 ${lanes * LANE_WIDTH} 100`} preserveAspectRatio="none">
        {strokes.map(({ each, path }) => (
          <path key={path} d={path} stroke={colour(each)} />
        ))}
      </svg>
      <span className={styles.node} style={{ left: x(lane), color: colour(lane) }} />
    </div>
  );
}
