/** Every tolerance of the solver core. They apply to a scaled market, where a typical unit and price are about 1. */
export const TOLERANCE = {
  /** A limit or the sign of a reduced cost may be off by this much. */
  feasibility: 1e-9,
  /** The ratio test lets a value pass its limit by this much in return for a larger pivot (Harris, 1973). */
  overshoot: 1e-10,
  /** Smaller entries of a direction are rounding noise. */
  pivot: 1e-9,
  /** Smaller curvature along a direction counts as none. */
  curvature: 1e-15,
  /** Equations solved worse than this are refined. */
  residual: 1e-11,
  /** A direction solved worse than this, relative to its size, is refined. */
  drift: 1e-12,
  /** A proof of infeasibility must hold by this much; a limit that is broken by less is put down to rounding. */
  infeasibility: 1e-7,
  /** A flatter slope is never divided by. */
  slope: 1e-5,
  /** The same for the KKT conditions, which divide by a slope twice. */
  kktSlope: 1e-3,
  /** The limits are spread by about this much when ties make the method stall. */
  perturbation: 1e-7,
  /** A pair's slack or multiplier below this counts as 0. */
  complementary: 1e-8,
  /** A result must meet its own KKT conditions to within this. */
  kkt: 1e-6,
} as const;
