import {
  decodeText,
  LEADER_MODEL_FORMATS,
  readRunBids,
  SCENARIO_FORMATS,
  writeLeaderModel,
  writeScenario,
  type LeaderModelOptions,
  type ScenarioFormat,
} from '@stackelgrid/formats';
import { InputError } from '@stackelgrid/model';
import { atPath, printWarnings } from './disk.ts';
import { loadScenario, readBytes } from './load.ts';
import { formatOf, saveFile, saveFolder } from './save.ts';

export interface ConvertOptions extends Partial<Omit<LeaderModelOptions, 'format'>> {
  to?: ScenarioFormat;
  /** The path of a result. */
  bidsFrom?: string;
}

const readBids = (path: string) =>
  atPath('read', path, async () => readRunBids(decodeText(await readBytes(path)).text));

export async function convert(file: string, out: string, { to, bidsFrom, ...model }: ConvertOptions): Promise<void> {
  const format = to ?? formatOf(out, [...SCENARIO_FORMATS, ...LEADER_MODEL_FORMATS]);
  const isModel = format === 'lp' || format === 'mod';
  if (!isModel && Object.keys(model).length > 0) {
    throw new InputError(
      '--firm, --form, --bids, --strategy and --strong-duality are for .lp and .mod files. Leave them out.',
    );
  }
  if (bidsFrom !== undefined && format !== 'pypsa') throw new InputError('--bids-from is for PyPSA. Add --to pypsa.');
  const { firm } = model;
  if (isModel && firm === undefined) {
    throw new InputError(`A .${format} file holds one firm's bidding problem. Name the firm with --firm.`);
  }
  const bids = bidsFrom === undefined ? undefined : await readBids(bidsFrom);
  const { scenario, warnings } = await loadScenario(file);
  printWarnings(warnings);
  const written = isModel
    ? writeLeaderModel(scenario, { ...model, format, firm: firm ?? '' })
    : await writeScenario(scenario, format, { bids });
  const isFolder = written.extension.endsWith('zip') && !/\.zip$/i.test(out);
  await (isFolder ? saveFolder : saveFile)(written, out);
  console.log(`Wrote ${out}.`);
}
