import { useEffect, useMemo, useState } from 'react';
import { recallLayout, rememberLayout } from './memory.ts';
import { graphOf, resolvePositions, type Positions, type Topology } from './positions.ts';
import type { Point } from '../geometry.ts';

/** Arranges the network in a worker, leaving the page free. */
export function arrangeInBackground(topology: Topology, signal?: AbortSignal): Promise<Positions> {
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  signal?.addEventListener('abort', () => worker.terminate());
  return new Promise<Positions>((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Point[]>) =>
      resolve(new Map(topology.buses.map(({ id }, index) => [id, data[index]])));
    worker.onerror = () => reject(new Error('The diagram could not be arranged. Reload the page to try again.'));
    worker.postMessage(graphOf(topology));
  }).finally(() => worker.terminate());
}

/** `positions` is `null` until the network has been arranged. */
export function usePositions(scenarioId: string, { buses, lines }: Topology) {
  const [arranged, setArranged] = useState(() => recallLayout(scenarioId));
  const [error, setError] = useState<Error | null>(null);
  const positions = useMemo(() => resolvePositions({ buses, lines }, arranged), [buses, lines, arranged]);
  useEffect(() => {
    if (positions) return;
    const controller = new AbortController();
    arrangeInBackground({ buses, lines }, controller.signal).then((layout) => {
      rememberLayout(scenarioId, layout);
      setArranged(layout);
    }, setError);
    return () => controller.abort();
  }, [scenarioId, buses, lines, positions]);
  return { positions, error };
}
