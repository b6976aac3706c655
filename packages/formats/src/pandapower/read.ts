import { missingCostWarning } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { checkImport } from '../importing.ts';
import { addBranches } from './branches.ts';
import { Frames } from './frames.ts';
import { addInjections } from './injections.ts';
import { PandapowerNetwork } from './network.ts';

/** These carry power in ways that are not read. */
const REFUSED = ['tcsc', 'vsc', 'b2b_vsc', 'vsc_stacked', 'vsc_bipolar', 'line_dc'];
const ASYMMETRIC = "Their power is missing, as in pandapower's optimisation.";
const OMITTED = {
  controller: 'Taps and powers stay as they stand, and no time series is read.',
  asymmetric_load: ASYMMETRIC,
  asymmetric_sgen: ASYMMETRIC,
};

/** Reads what pandapower's `to_json` writes. `name` serves where the network has none. */
export function readPandapower(text: string, name: string): Reading {
  const frames = new Frames(text);
  const network = new PandapowerNetwork(frames);
  const inService = (table: string) => frames.rows(table).filter((element) => element.flag('in_service', true));
  REFUSED.flatMap(inService)[0]?.fail(
    'a scenario cannot hold it. Take it out of service, or draw it as a dcline or an impedance.',
  );
  for (const [table, effect] of Object.entries(OMITTED)) {
    for (const { id } of inService(table)) network.omissions.add(`the table ${table}`, effect, id);
  }
  for (const { id } of inService('ext_grid').slice(1)) {
    network.omissions.add(
      'the fixed angle of a further external grid',
      "Where two are in one island, the cost may be lower than pandapower's.",
      id,
    );
  }
  addBranches(network);
  addInjections(network);
  const ownName = frames.setting('name');
  const scenario = checkImport(
    { name: typeof ownName === 'string' && ownName ? ownName : name, firms: [], ...network.lists },
    () => undefined,
  );
  return {
    scenario,
    warnings: [missingCostWarning(scenario) ?? [], network.omissions.list(), network.warnings.list()].flat(),
  };
}
