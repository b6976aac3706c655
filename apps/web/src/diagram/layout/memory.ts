import { recall, store } from '../../lib/storage.ts';
import type { Positions } from './positions.ts';

// A scenario's last automatic layout is kept, so that its versions, results and diffs share one picture.

type StoredLayout = [scenarioId: string, places: [busId: string, x: number, y: number][]];

const NAME = 'layouts';
/** In all layouts together. Drafts need the rest of the browser's storage. */
const MOST_BUSES_STORED = 20_000;

const inMemory = new Map<string, Positions>();
const storedLayouts = () => (recall(NAME) ?? []) as StoredLayout[];

export function recallLayout(scenarioId: string): Positions {
  const stored = () => storedLayouts().find(([id]) => id === scenarioId)?.[1] ?? [];
  return inMemory.get(scenarioId) ?? new Map(stored().map(([id, x, y]) => [id, { x, y }]));
}

export function rememberLayout(scenarioId: string, positions: Positions): void {
  inMemory.set(scenarioId, positions);
  if (positions.size > MOST_BUSES_STORED) return;
  const latest: StoredLayout = [scenarioId, [...positions].map(([id, { x, y }]) => [id, x, y])];
  let room = MOST_BUSES_STORED;
  const layouts = [latest, ...storedLayouts().filter(([id]) => id !== scenarioId)];
  store(
    NAME,
    layouts.filter(([, places]) => (room -= places.length) >= 0),
  );
}
