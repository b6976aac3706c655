// "HS" numbers are those of Hock and Schittkowski, Test Examples for Nonlinear Programming Codes (1981).

const free = (size) => ({ lower: Array(size).fill(-Infinity), upper: Array(size).fill(Infinity) });

/** The terms of `weight·(x − centre)²`. */
export const square = (variable, centre, weight = 1) => [
  [weight, variable, variable],
  [-2 * weight * centre, variable],
  [weight * centre * centre],
];

const rosenbrock = [[100, 1, 1], [-200, 1, 0, 0], [100, 0, 0, 0, 0], ...square(0, 1)];

export const TEXTBOOK_PROBLEMS = [
  { name: 'Rosenbrock', ...free(2), objective: rosenbrock, residuals: [], start: [-1.2, 1], optimum: 0, at: [1, 1] },
  {
    name: 'HS6, a parabolic valley',
    ...free(2),
    objective: square(0, 1),
    residuals: [
      [
        [10, 1],
        [-10, 0, 0],
      ],
    ],
    start: [-1.2, 1],
    optimum: 0,
    at: [1, 1],
  },
  {
    name: 'HS14, a line and an ellipse',
    lower: [-Infinity, -Infinity, 0],
    upper: [Infinity, Infinity, Infinity],
    objective: [...square(0, 2), ...square(1, 1)],
    residuals: [
      [[1, 0], [-2, 1], [1]],
      [[0.25, 0, 0], [1, 1, 1], [-1], [1, 2]],
    ],
    start: [2, 2, 0],
    optimum: 9 - 2.875 * Math.sqrt(7),
    at: [(Math.sqrt(7) - 1) / 2, (Math.sqrt(7) + 1) / 4],
  },
  {
    name: 'HS35, a convex quadratic program',
    lower: [0, 0, 0, 0],
    upper: Array(4).fill(Infinity),
    objective: [[9], [-8, 0], [-6, 1], [-4, 2], [2, 0, 0], [2, 1, 1], [1, 2, 2], [2, 0, 1], [2, 0, 2]],
    residuals: [[[1, 0], [1, 1], [2, 2], [1, 3], [-3]]],
    start: [0.5, 0.5, 0.5, 0],
    optimum: 1 / 9,
    at: [4 / 3, 7 / 9, 4 / 9],
  },
  {
    name: 'HS39, a linear objective on two curves',
    ...free(4),
    objective: [[-1, 0]],
    residuals: [
      [
        [1, 1],
        [-1, 0, 0, 0],
        [-1, 2, 2],
      ],
      [
        [1, 0, 0],
        [-1, 1],
        [-1, 3, 3],
      ],
    ],
    start: [2, 2, 2, 2],
    optimum: -1,
    at: [1, 1, 0, 0],
  },
  {
    name: 'HS71, not convex',
    lower: [1, 1, 1, 1, 0],
    upper: [5, 5, 5, 5, Infinity],
    objective: [
      [1, 0, 3, 0],
      [1, 0, 3, 1],
      [1, 0, 3, 2],
      [1, 2],
    ],
    residuals: [
      [[1, 0, 1, 2, 3], [-25], [-1, 4]],
      [[1, 0, 0], [1, 1, 1], [1, 2, 2], [1, 3, 3], [-40]],
    ],
    start: [1, 5, 5, 1, 0],
    optimum: 17.0140173,
    at: [1, 4.7429996, 3.82115, 1.3794083],
  },
  {
    name: 'the circle on which full steps raise both objective and residual (Maratos)',
    ...free(2),
    objective: [[2, 0, 0], [2, 1, 1], [-2], [-1, 0]],
    residuals: [[[1, 0, 0], [1, 1, 1], [-1]]],
    start: [Math.cos(1), Math.sin(1)],
    optimum: -1,
    at: [1, 0],
  },
  {
    // At x = 0 the constraint x² = 1 has no slope, so its linearisation says 0 = 1.
    name: 'a start where the linearised constraint has no solution',
    ...free(1),
    objective: square(0, 3),
    residuals: [[[1, 0, 0], [-1]]],
    start: [0],
    optimum: 4,
    at: [1],
  },
  {
    name: 'a linear program with a repeated constraint and a fixed variable',
    lower: [0, 0, 2],
    upper: [Infinity, Infinity, 2],
    objective: [
      [1, 0],
      [2, 1],
      [1, 2],
    ],
    residuals: [
      [[1, 0], [1, 1], [1, 2], [-3]],
      [[2, 0], [2, 1], [-2]],
    ],
    start: [5, 5, 5],
    optimum: 3,
    at: [1, 0, 2],
  },
];
