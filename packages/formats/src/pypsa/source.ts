import type { NumberStyle } from '@stackelgrid/model';

/** A list of components, or the snapshots, as a CSV folder or a netCDF file gives it. */
export interface Table {
  /** Where it is, for messages. */
  label: string;
  names: string[];
  columns: Map<string, ArrayLike<string | number>>;
  /** The row of the file that each component is in, if the file has rows. */
  rows?: number[];
  style?: NumberStyle;
}

/** One attribute by snapshot. A value that is not given is NaN. */
export interface Series {
  label: string;
  /** What the file calls each row. */
  index: string[];
  columns: Map<string, Float64Array>;
}

/** What a PyPSA network's files state, before any of it is interpreted. */
export interface Source {
  attributes: Map<string, string>;
  tables: Map<string, Table>;
  /** By `list-attribute`. */
  series: Map<string, Series>;
  warnings: string[];
}

const DISPATCH = 'p_min_pu p_max_pu p_set marginal_cost marginal_cost_quadratic';
const RAMPS = 'ramp_limit_up ramp_limit_down';
const ENERGY = 'marginal_cost_storage standing_loss';

/** The lists that are read, with the series that PyPSA's optimisation takes from each. The other series are results. */
export const LISTS = new Map(
  Object.entries({
    snapshots: '',
    buses: '',
    generators: `${DISPATCH} ${RAMPS}`,
    loads: 'p_set',
    lines: 's_max_pu',
    transformers: 's_max_pu',
    links: `${DISPATCH} ${RAMPS} efficiency efficiency2 efficiency3 efficiency4`,
    storage_units: `${DISPATCH} ${ENERGY} p_dispatch_set p_store_set spill_cost state_of_charge_set efficiency_store efficiency_dispatch inflow`,
    stores: `e_min_pu e_max_pu e_set p_set marginal_cost marginal_cost_quadratic ${ENERGY}`,
    line_types: '',
    transformer_types: '',
    global_constraints: '',
    processes: '',
  }).map(([list, series]) => [list, series.split(' ').filter(Boolean)]),
);

/** Lists that change nothing in PyPSA's optimisation of a network whose global constraints are left out. */
export const WITHOUT_EFFECT = [
  'network',
  'carriers',
  'shapes',
  'sub_networks',
  'shunt_impedances',
  'investment_periods',
];
