import { InputError, missingCostWarning, quote, type Bus } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkImport } from '../importing.ts';
import type { Folder } from '../read.ts';
import { PassiveBranches } from './branches.ts';
import type { Component } from './component.ts';
import { folderSource } from './folder.ts';
import { demandOf, generatorOf, hasCosts } from './generators.ts';
import { linkOf } from './links.ts';
import { netcdfSource } from './netcdf.ts';
import { PypsaNetwork } from './network.ts';
import type { Source } from './source.ts';
import { storageUnitOf, storeOf } from './storage.ts';

/** What PyPSA calls a network that was given no name. */
const UNNAMED = ['', 'Unnamed Network'];

function busOf(bus: Component): Omit<Bus, 'id'> {
  const [x, y] = [bus.number('x', 0), bus.number('y', 0)];
  const zone = bus.text('zone') || bus.text('country');
  return { ...((x !== 0 || y !== 0) && { x, y }), ...(zone && { zone }) };
}

function addComponents(network: PypsaNetwork): void {
  network.convert('buses', 'buses', busOf);
  if (network.lists.buses.length === 0)
    throw new InputError('The PyPSA network has no buses. Give its whole folder, with buses.csv.');
  const passive = new PassiveBranches(network);
  network.convert('lines', 'lines', (line) => passive.line(line));
  network.convert('transformers', 'lines', (transformer) => passive.transformer(transformer));
  network.convert('links', 'lines', (link) => linkOf(network, link));
  const isPriced = hasCosts(network);
  network.convert('generators', 'generators', (generator) => generatorOf(network, generator, isPriced));
  network.convert('loads', 'demands', (load) => demandOf(network, load));
  network.convert('storage_units', 'storage', (unit) => storageUnitOf(network, unit));
  network.convert('stores', 'storage', (store) => storeOf(network, store));
  network.convert('processes', 'lines', (process) => process.unfit('it is a process', 'Draw it as a link.'));
  for (const { name } of network.components('global_constraints')) {
    network.omissions.add(
      'global constraints',
      "Nothing caps emissions or use, so the cost may be lower than PyPSA's, and prices may differ.",
      quote(name),
    );
  }
}

function scenarioOf(source: Source, fallbackName: string): Reading {
  const network = new PypsaNetwork(source);
  addComponents(network);
  const { profiles, snapshots, origins } = network;
  const { storage, ...lists } = network.lists;
  const firms = new Set([...lists.generators, ...storage].flatMap(({ firm }) => firm ?? []));
  const periods = snapshots.periods.map(({ id, hours }) => ({ id, ...(hours !== 1 && { hours }) }));
  const name = source.attributes.get('name') ?? '';
  const scenario = checkImport(
    {
      name: UNNAMED.includes(name) ? fallbackName : name,
      firms: [...firms].map((id) => ({ id })),
      ...lists,
      ...(storage.length > 0 && { storage }),
      ...((periods.length > 1 || periods[0].hours) && { periods }),
      ...(profiles.length > 0 && { profiles }),
    },
    (element) => origins.get(element)?.place,
  );
  const warnings = [
    missingCostWarning(scenario) ?? [],
    network.omissions.list(),
    source.warnings,
    network.warnings.list(),
  ];
  return { scenario, warnings: warnings.flat() };
}

/** Reads what PyPSA's `export_to_csv_folder` writes. `name` serves where the network has none. */
export async function readPypsaFolder(folder: Folder, name: string): Promise<Reading> {
  return scenarioOf(await folderSource(folder), name);
}

/** Reads what PyPSA's `export_to_netcdf` writes. */
export async function readPypsaNetcdf(bytes: Uint8Array, name: string): Promise<Reading> {
  return scenarioOf(await netcdfSource(bytes), name);
}
