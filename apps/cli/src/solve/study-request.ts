import {
  InputError,
  RUN_KIND_TABLE,
  type SingleRunKind,
  STUDY_PARAMETER_INFO,
  STUDY_PARAMETERS,
  type RunRequestInput,
} from '@stackelgrid/model';
import { flagName, type SearchFlags } from './flags.ts';
import { readValuesFile } from './values-file.ts';

export interface StudyFlags extends SearchFlags {
  vary: string;
  element?: string;
  values?: number[];
  valuesFile?: string;
  column?: string;
  baseLoad?: number;
  run?: SingleRunKind;
  firm?: string;
  firms?: string[];
}

/** The options of a run that a study passes on to its points. */
const RUN_FLAGS = ['firm', 'firms', 'method', 'gap', 'starts', 'timeLimit', 'seed'] as const;

/** A factor this large is almost surely a load in MW. */
const LARGEST_PROFILE_FACTOR = 20;

async function valuesOf(flags: StudyFlags, isProfile: boolean, unit?: string): Promise<number[] | undefined> {
  const { baseLoad, valuesFile } = flags;
  const wanted =
    baseLoad === undefined
      ? {
          unit: unit === '×' ? undefined : unit,
          unitRemedy: isProfile ? 'For a load in MW, add --base-load.' : undefined,
        }
      : { unit: 'MW' };
  const values =
    valuesFile === undefined ? flags.values : await readValuesFile(valuesFile, { column: flags.column, ...wanted });
  if (baseLoad === undefined) {
    if (!isProfile || !values?.some((value) => value > LARGEST_PROFILE_FACTOR)) return values;
    throw new InputError(
      `A load profile multiplies the scenario's demand, but has a value above ${LARGEST_PROFILE_FACTOR}. ` +
        'If it is in MW, add --base-load; if not, add --base-load 1.',
    );
  }
  if (!isProfile) throw new InputError('--base-load belongs to --vary load-profile. Leave it out.');
  if (baseLoad <= 0) throw new InputError(`--base-load is ${baseLoad}. Give more than 0 MW.`);
  return values?.map((value) => value / baseLoad);
}

export async function studyRequest(flags: StudyFlags): Promise<RunRequestInput> {
  const parameter = STUDY_PARAMETERS.find((name) => flagName(name) === flags.vary) ?? 'demandScale';
  const { runKinds, unit, list } = STUDY_PARAMETER_INFO[parameter];
  const kind = flags.run ?? (flags.firms ? 'nash' : flags.firm === undefined ? runKinds[0] : 'leader');
  const { options: allowed, name: kindName } = RUN_KIND_TABLE[kind];
  const given = RUN_FLAGS.filter((name) => flags[name] !== undefined);
  const stray = given.find((name) => !allowed.includes(name));
  if (stray) throw new InputError(`--${flagName(stray)} does not apply to ${kindName}. Leave it out, or change --run.`);
  if (kind === 'leader' && parameter !== 'leader' && flags.firm === undefined) {
    throw new InputError(`This study needs a leader. Add --firm${runKinds.includes('nash') ? ', or --run nash' : ''}.`);
  }
  const values = await valuesOf(flags, parameter === 'loadProfile', unit);
  if (unit && !values) throw new InputError(`--vary ${flags.vary} needs --values or --values-file.`);
  if (list && flags.element === undefined)
    throw new InputError(`--vary ${flags.vary} needs --element, one of the ${list}.`);
  const run = { kind, ...Object.fromEntries(given.map((name) => [name, flags[name]])) };
  return { kind: 'study', run, parameter, elementId: flags.element, values };
}
