import { GAIN, LOSS } from '../lib/colours.ts';
import styles from './charts.module.css';

const percent = (share: number) => `${100 * share}%`;

/** A gain to the right of the middle, or a loss to its left, on the scale of the largest. */
export function ChangeBar({ change, largest }: { change: number; largest: number }) {
  const half = largest > 0.005 ? Math.abs(change) / largest / 2 : 0;
  const style = {
    left: percent(change < 0 ? 0.5 - half : 0.5),
    width: percent(half),
    background: change < 0 ? LOSS : GAIN,
  };
  return (
    <div className={styles.track} aria-hidden>
      <span className={styles.axis} style={{ left: '50%' }} />
      {Math.abs(change) >= 0.005 && <span className={styles.band} style={style} />}
    </div>
  );
}

interface BidBarProps {
  scale: [number, number];
  cost: number;
  bid: number;
  low: number;
  high: number;
  colour: string;
}

/** A tick at the cost, a dot at the bid, and a band over the bids that pay the same. */
export function BidBar({ scale: [least, most], cost, bid, low, high, colour }: BidBarProps) {
  const share = (value: number) => (value - least) / (most - least || 1);
  const band = {
    left: percent(share(low)),
    width: percent(share(high) - share(low)),
    background: colour,
    opacity: 0.35,
  };
  return (
    <div className={styles.track} aria-hidden>
      <span className={styles.rail} />
      <span className={styles.band} style={band} />
      <span className={styles.tick} style={{ left: percent(share(cost)) }} />
      <span className={styles.dot} style={{ left: percent(share(bid)), background: colour }} />
    </div>
  );
}
