interface Commit {
  id: string;
  parentIds: readonly string[];
}

/** One row of the version graph. Lanes are counted from the left. */
export interface GraphRow {
  lane: number;
  /** Lanes that come down into this version. */
  above: number[];
  /** Lanes that go down from it to its parents. */
  below: number[];
  /** Lanes that pass it by. */
  through: number[];
}

/** Lays out versions, newest first. `firstId`, the head of the main branch, keeps the first lane. */
export function graphRows(commits: readonly Commit[], firstId?: string): GraphRow[] {
  /** The version that each lane is heading for. */
  const lanes: (string | undefined)[] = [];
  let reserved = commits.some(({ id }) => id === firstId);
  const freeLane = () => {
    let lane = reserved ? 1 : 0;
    while (lanes[lane] !== undefined) lane++;
    return lane;
  };
  const lanesWhere = (test: (target: string) => boolean) =>
    lanes.flatMap((target, lane) => (target !== undefined && test(target) ? lane : []));
  return commits.map(({ id, parentIds }) => {
    const above = lanesWhere((target) => target === id);
    const through = lanesWhere((target) => target !== id);
    const lane = id === firstId ? 0 : (above[0] ?? freeLane());
    if (id === firstId) reserved = false;
    for (const ended of above) lanes[ended] = undefined;
    const below = parentIds.map((parent, index) => {
      const next = index === 0 ? lane : (lanesWhere((target) => target === parent)[0] ?? freeLane());
      lanes[next] = parent;
      return next;
    });
    return { lane, above, below, through };
  });
}
