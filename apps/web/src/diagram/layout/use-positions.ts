import { useEffect, useMemo, useState } from 'react';
import { arrangeInBackground } from './background.ts';
import { recallLayout, rememberLayout } from './memory.ts';
import { resolvePositions, type Topology } from './positions.ts';

/** `positions` is `null` until the network has been arranged. */
export function usePositions(scenarioId: string, { buses, lines }: Topology) {
  const [arranged, setArranged] = useState(() => recallLayout(scenarioId));
  const [error, setError] = useState<Error | null>(null);
  const positions = useMemo(() => resolvePositions({ buses, lines }, arranged), [buses, lines, arranged]);
  useEffect(() => {
    if (positions) return;
    let wanted = true;
    arrangeInBackground({ buses, lines }).then((layout) => {
      if (!wanted) return;
      rememberLayout(scenarioId, layout);
      setArranged(layout);
    }, setError);
    return () => void (wanted = false);
  }, [scenarioId, buses, lines, positions]);
  return { positions, error };
}
