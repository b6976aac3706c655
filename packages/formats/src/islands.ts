/** Gives each bus the first-listed bus of those that `lines` join it to. */
export function islandRoots(buses: readonly { id: string }[], lines: readonly { from: string; to: string }[]) {
  const neighbours = new Map(buses.map(({ id }) => [id, [] as string[]]));
  for (const { from, to } of lines) {
    neighbours.get(from)?.push(to);
    neighbours.get(to)?.push(from);
  }
  const roots = new Map<string, string>();
  for (const { id: root } of buses) {
    const waiting = [root];
    for (let bus; (bus = waiting.pop()) !== undefined;) {
      if (roots.has(bus)) continue;
      roots.set(bus, root);
      for (const neighbour of neighbours.get(bus) ?? []) waiting.push(neighbour);
    }
  }
  return roots;
}
