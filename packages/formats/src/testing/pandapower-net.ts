function frame(rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const data = rows.map((row) => columns.map((column) => row[column] ?? null));
  const split = JSON.stringify({ columns, index: [...rows.keys()], data });
  return { _module: 'pandas.core.frame', _class: 'DataFrame', _object: split, orient: 'split' };
}

const SMALL = {
  bus: [{ vn_kv: 100, name: 'North', zone: 1, geo: '{"coordinates": [7, 50]}' }, { vn_kv: 100 }, { vn_kv: 20 }],
  ext_grid: [{ bus: 0, min_p_mw: 0 }],
  poly_cost: [{ et: 'ext_grid', element: 0, cp1_eur_per_mw: 10, cp2_eur_per_mw2: 0.5 }],
  load: [{ bus: 1, p_mw: 40, scaling: 0.5 }],
  line: [
    { from_bus: 0, to_bus: 1, length_km: 50, x_ohm_per_km: 0.4, parallel: 2, max_i_ka: 1, max_loading_percent: 50 },
  ],
};

/** A small network as pandapower saves it. `tables` gives other rows, as objects. */
export function pandapowerNet(tables = {}, version = '3.1.0') {
  const frames = Object.entries({ ...SMALL, ...tables }).map(([name, rows]) => [name, frame(rows)]);
  const net = { ...Object.fromEntries(frames), version, name: '' };
  return JSON.stringify({ _module: 'pandapower.auxiliary', _class: 'pandapowerNet', _object: net });
}

export const TRANSFORMER = {
  hv_bus: 1,
  lv_bus: 2,
  sn_mva: 40,
  vn_hv_kv: 100,
  vn_lv_kv: 20,
  vk_percent: 5,
  vkr_percent: 3,
};
