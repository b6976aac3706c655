import type { Point } from '../geometry.ts';
import { graphOf, type Positions, type Topology } from './positions.ts';

let worker: Worker | undefined;
/** The worker answers in the order that it was asked. */
const waiting: { resolve(points: Point[]): void; reject(error: Error): void }[] = [];

/** Loading the worker takes as long as a layout, so it can be started before there is a network. */
export function layoutWorker(): Worker {
  if (worker) return worker;
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }: MessageEvent<Point[]>) => waiting.shift()?.resolve(data);
  worker.onerror = () => {
    worker?.terminate();
    worker = undefined;
    for (const { reject } of waiting.splice(0))
      reject(new Error('The diagram could not be arranged. Reload the page to try again.'));
  };
  return worker;
}

const arrangements = new WeakMap<Topology['buses'], { lines: Topology['lines']; positions: Promise<Positions> }>();

/** Arranges the network in a worker, leaving the page free. Asking twice for the same one does the work once. */
export function arrangeInBackground({ buses, lines }: Topology): Promise<Positions> {
  const known = arrangements.get(buses);
  if (known?.lines === lines) return known.positions;
  const positions = new Promise<Point[]>((resolve, reject) => {
    layoutWorker().postMessage(graphOf({ buses, lines }));
    waiting.push({ resolve, reject });
  }).then((points) => new Map(buses.map(({ id }, index) => [id, points[index]])));
  arrangements.set(buses, { lines, positions });
  positions.catch(() => arrangements.delete(buses));
  return positions;
}
