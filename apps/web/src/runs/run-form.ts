import {
  DEFAULT_TIME_LIMIT,
  featuresOf,
  InputError,
  parseNumber,
  parseRunRequest,
  refusalOf,
  RUN_KIND_TABLE,
  STUDY_PARAMETER_INFO,
  type LeaderMethod,
  type LeaderRequest,
  type RunKind,
  type RunRequest,
  type Scenario,
  type SingleRunRequest,
  type StudyParameter,
} from '@stackelgrid/model';
import { readValues, type TypedValues } from './study-values.ts';

type SolvedKind = SingleRunRequest['kind'];

/** What the run dialog holds. Numbers are kept as typed, and an empty box means the default. */
export interface RunForm {
  kind: RunKind;
  firm: string;
  firms: string[];
  method: LeaderMethod;
  bids: NonNullable<LeaderRequest['bids']>;
  strategy: NonNullable<LeaderRequest['strategy']>;
  /** A search has a limit unless it is changed, and a clearing none. */
  timeLimits: { search: string; clearing: string };
  starts: string;
  parameter: StudyParameter;
  pointKind: SolvedKind;
  elementId: string | null;
  /** Each parameter has its own, since their units differ. */
  values: Partial<Record<StudyParameter, TypedValues>>;
}

export function blankForm(scenario: Scenario, firm: string | undefined): RunForm {
  const kind = scenario.firms.length > 0 && featuresOf(scenario).length === 0 ? 'leader' : 'clearing';
  return {
    kind,
    firm: firm ?? scenario.firms.at(0)?.id ?? '',
    firms: [],
    method: 'global',
    bids: 'per-period',
    strategy: 'bids',
    timeLimits: { search: String(DEFAULT_TIME_LIMIT), clearing: '' },
    starts: '',
    parameter: 'demandScale',
    pointKind: kind,
    elementId: null,
    values: { demandScale: { text: '0.8 to 1.2 by 0.1' } },
  };
}

/** The kind of run that is solved, once or at each point of a study. */
export function solvedKind({ kind, parameter, pointKind }: RunForm): SolvedKind {
  if (kind !== 'study') return kind;
  const { runKinds } = STUDY_PARAMETER_INFO[parameter];
  return runKinds.includes(pointKind) ? pointKind : runKinds[0];
}

/** A study has no strategy, and is refused as a whole wherever a local method would be. */
export function takesLocalMethods(scenario: Scenario, { kind, strategy }: RunForm): boolean {
  return kind === 'study' || refusalOf(scenario, 'leader', { method: 'sqp', strategy }) === null;
}

export const limitKind = (form: RunForm) => (RUN_KIND_TABLE[solvedKind(form)].strategic ? 'search' : 'clearing');

export const typedValues = ({ values, parameter }: RunForm): TypedValues => values[parameter] ?? { text: '' };

function numberIn(box: string, text: string, unit?: string): number | undefined {
  try {
    return text.trim() === '' ? undefined : parseNumber(text, { unit });
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${box}: ${error.message}`) : error;
  }
}

/** Throws an `InputError` if the form is incomplete, or the scenario cannot be run so. */
export function requestFrom(scenario: Scenario, form: RunForm): RunRequest {
  const kind = solvedKind(form);
  const varied = form.kind === 'study' ? form.parameter : undefined;
  const method = varied === 'method' || !takesLocalMethods(scenario, form) ? 'global' : form.method;
  const readers: Record<string, (() => unknown) | undefined> = {
    firm: () => (varied === 'leader' ? undefined : form.firm),
    firms: () => (form.firms.length > 0 ? form.firms : undefined),
    method: () => method,
    // Defaults are left out, so that an earlier run of the same request is found and reused.
    bids: () => (varied || form.bids === 'per-period' ? undefined : form.bids),
    strategy: () => (varied || form.strategy === 'bids' ? undefined : form.strategy),
    timeLimit: () => numberIn('Time limit', form.timeLimits[limitKind(form)], 's'),
    starts: () => (method === 'global' ? undefined : numberIn('Starting points', form.starts)),
  };
  const run = { kind, ...Object.fromEntries(RUN_KIND_TABLE[kind].options.map((name) => [name, readers[name]?.()])) };
  if (!varied) return parseRunRequest(scenario, run);
  const { list, unit } = STUDY_PARAMETER_INFO[varied];
  const elementId = list ? (form.elementId ?? undefined) : undefined;
  const values = unit ? readValues(typedValues(form), varied) : undefined;
  return parseRunRequest(scenario, { kind: 'study', run, parameter: varied, elementId, values });
}
