/** Names with the numbers from `first` on. */
const from = (first: number, names: string) => names.split(' ').map((name, at) => [name, first + at] as const);

/** What MATPOWER's functions of column numbers return, in the order in which they return it. */
export const INDEX_FUNCTIONS = new Map([
  [
    'idx_bus',
    [
      ...from(1, 'PQ PV REF NONE'),
      ...from(1, 'BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN LAM_P LAM_Q MU_VMAX MU_VMIN'),
    ],
  ],
  [
    'idx_gen',
    [
      ...from(1, 'GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN'),
      ...from(22, 'MU_PMAX MU_PMIN MU_QMAX MU_QMIN'),
      ...from(11, 'PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF'),
    ],
  ],
  [
    'idx_brch',
    [
      ...from(1, 'F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS'),
      ...from(14, 'PF QF PT QT MU_SF MU_ST'),
      ...from(12, 'ANGMIN ANGMAX'),
      ...from(20, 'MU_ANGMIN MU_ANGMAX'),
    ],
  ],
  ['idx_cost', [...from(1, 'PW_LINEAR POLYNOMIAL'), ...from(1, 'MODEL STARTUP SHUTDOWN NCOST COST')]],
]);

export const MATLAB_CONSTANTS = new Map([
  ['Inf', Infinity],
  ['inf', Infinity],
  ['NaN', NaN],
  ['nan', NaN],
  ['pi', Math.PI],
  ['eps', Number.EPSILON],
  ['true', 1],
  ['false', 0],
]);

export const FUNCTIONS = new Map(
  (['sqrt', 'abs', 'exp', 'log', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan'] as const).map((name) => [
    name as string,
    Math[name],
  ]),
);
