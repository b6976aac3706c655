import type { ClearedMarket } from '@stackelgrid/model';

type Later = 'hours' | 'storage' | 'plants' | 'zones' | 'interfaces' | 'contracts' | 'constraints' | 'priceTraces';

/**
 * Stored results never change, so what release 0.1.0 left out is filled in on reading. It knew one hour, took each
 * generator for a plant, limited only lines, and traced no price.
 */
export function completed(clearing: Omit<ClearedMarket, Later> | ClearedMarket): ClearedMarket {
  if ('plants' in clearing) return clearing;
  const congested = clearing.lines.filter(({ shadowPrice }) => shadowPrice > 0);
  return {
    ...clearing,
    hours: 1,
    storage: [],
    plants: clearing.generators,
    zones: [],
    interfaces: [],
    contracts: [],
    constraints: congested.map((line) => ({ kind: 'line', outage: null, period: null, outcome: null, ...line })),
    priceTraces: [],
  };
}
