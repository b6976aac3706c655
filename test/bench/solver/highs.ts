import { choicesOf, highs, loadsOf, obeysAngles, shiftOf } from '../../../packages/solver/src/testing/plain-market.ts';

/** The clearing in bus angles, as one sparse program by columns: first the choices, then the angles. */
function programOf(scenario) {
  const choices = choicesOf(scenario);
  const loads = loadsOf(scenario);
  const rowOf = new Map(scenario.buses.map(({ id }, row) => [id, row]));
  const sides = scenario.buses.map(({ id }) => loads.get(id));
  const columns = choices.map(({ feeds }) => feeds.map(([bus, sign]) => [rowOf.get(bus), sign]));
  const angles = scenario.buses.map(() => []);
  choices.forEach((choice, column) => {
    if (!obeysAngles(choice)) return;
    const { from, to, reactance } = choice.line;
    const scale = 1 / (reactance || 1);
    const row = sides.push(scale * shiftOf(scenario, choice.line)) - 1;
    if (reactance) columns[column].push([row, -1]);
    angles[rowOf.get(from)].push([row, scale]);
    angles[rowOf.get(to)].push([row, -scale]);
  });
  const all = [...columns, ...angles];
  const starts = [0];
  for (const column of all) starts.push(starts.at(-1) + column.length);
  const withAngles = (field, angle) => [
    ...choices.map((choice) => choice[field]),
    ...angles.map((_, bus) => (bus === 0 ? 0 : angle)),
  ];
  return {
    slopes: withAngles('slope', 0),
    data: {
      numCols: all.length,
      numRows: sides.length,
      colCost: withAngles('offer', 0),
      colLower: withAngles('lowest', -Infinity),
      colUpper: withAngles('highest', Infinity),
      rowLower: sides,
      rowUpper: sides,
      matrix: {
        format: 'csc',
        numCols: all.length,
        numRows: sides.length,
        starts,
        indices: all.flat().map(([row]) => row),
        values: all.flat().map(([, value]) => value),
      },
    },
  };
}

/** Times the solve alone: neither loading HiGHS nor building the program counts. */
export function timeClearing(scenario, timeLimit) {
  const { data, slopes } = programOf(scenario);
  const model = highs.createModel(data);
  model.options.set({ output_flag: false, time_limit: timeLimit });
  const sloped = [...slopes.keys()].filter((column) => slopes[column] > 0);
  if (sloped.length > 0) {
    const starts = [0];
    for (const slope of slopes) starts.push(starts.at(-1) + (slope > 0 ? 1 : 0));
    model.passHessian({
      format: 'triangular',
      dimension: slopes.length,
      starts,
      indices: sloped,
      values: sloped.map((column) => slopes[column]),
    });
  }
  const start = performance.now();
  try {
    model.run();
  } catch {
    return { solved: false };
  }
  return {
    solved: model.getModelStatus() === highs.constants.modelStatus.optimal,
    seconds: (performance.now() - start) / 1000,
  };
}
