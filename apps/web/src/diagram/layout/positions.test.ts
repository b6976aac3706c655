import { expect, test } from 'vitest';
import { placesAfterMove, resolvePositions } from './positions.ts';

test('dragging a bus moves no other, and records the others only once, when half have been dragged', () => {
  let buses = Array.from({ length: 10 }, (_, index) => ({ id: String(index) }));
  const arranged = new Map(buses.map(({ id }, index) => [id, { x: index, y: 0 }]));
  const recorded = buses.map(({ id }, index) => {
    const [shown, to] = [resolvePositions({ buses, lines: [] }, arranged), { x: index, y: 5 }];
    const places = placesAfterMove({ buses, lines: [] }, shown, id, to);
    buses = buses.map((bus) => ({ ...bus, ...places.get(bus.id) }));
    expect(resolvePositions({ buses, lines: [] }, arranged)).toEqual(new Map(shown).set(id, to));
    return places.size;
  });
  expect(recorded).toEqual([1, 1, 1, 1, 10, 1, 1, 1, 1, 1]);
});
