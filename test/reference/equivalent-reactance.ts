/** The reactance between two buses through all AC lines in service, found by taking out one other bus at a time. */
export function equivalentReactance({ buses, lines }, from, to) {
  const susceptances = new Map(buses.map(({ id }) => [id, new Map()]));
  const join = (a, b, susceptance) => susceptances.get(a).set(b, (susceptances.get(a).get(b) ?? 0) + susceptance);
  for (const line of lines.filter(({ kind, inService }) => kind !== 'dc' && inService !== false)) {
    join(line.from, line.to, 1 / (line.reactance || 1e-9));
    join(line.to, line.from, 1 / (line.reactance || 1e-9));
  }
  for (const { id } of buses.filter((bus) => bus.id !== from && bus.id !== to)) {
    const neighbours = [...susceptances.get(id)];
    const total = neighbours.reduce((sum, [, susceptance]) => sum + susceptance, 0);
    for (const [a, first] of neighbours) {
      susceptances.get(a).delete(id);
      for (const [b, second] of neighbours) if (a !== b) join(a, b, (first * second) / total);
    }
  }
  return 1 / susceptances.get(from).get(to);
}
