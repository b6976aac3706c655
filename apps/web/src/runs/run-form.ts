import {
  InputError,
  MOST_STUDY_POINTS,
  parseRunRequest,
  quote,
  STUDY_PARAMETER_INFO,
  type LeaderMethod,
  type RunKind,
  type RunRequest,
  type Scenario,
  type SingleRunRequest,
  type StudyParameter,
} from '@stackelgrid/model';

/** What the run dialog holds. An empty number box holds a string. */
export interface RunForm {
  kind: RunKind;
  firm: string;
  firms: string[];
  method: LeaderMethod;
  timeLimit: number | string;
  starts: number | string;
  parameter: StudyParameter;
  pointKind: SingleRunRequest['kind'];
  elementId: string | null;
  values: string;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function readValue(text: string): number {
  if (!NUMBER.test(text))
    throw new InputError(
      `${quote(text)} is not a number. Give a list such as 10, 20, 30, or a range such as 10 to 30 by 5.`,
    );
  return Number(text);
}

/** A list, a row or column pasted from a spreadsheet, or "0.8 to 1.2 by 0.1". */
export function readValues(text: string): number[] {
  const range = /^\s*(\S+)\s+to\s+(\S+)\s+by\s+(\S+)\s*$/i.exec(text);
  if (!range) {
    // A cell pasted from a sheet may have a decimal comma. One before exactly three digits could mean thousands.
    const isPasted = /[\t\n;]/.test(text.trim());
    const cells = isPasted
      ? text.split(/[\s;]+/).map((cell) => cell.replace(/,$/, '').replace(/,(?!\d{3}$)/, '.'))
      : text.split(/[\s,]+/);
    return cells.filter(Boolean).map(readValue);
  }
  const [from, to, step] = range.slice(1).map(readValue);
  const points = Math.floor(Math.abs((to - from) / step) + 1e-9) + 1;
  if (!(points <= MOST_STUDY_POINTS))
    throw new InputError(`That range has more than ${MOST_STUDY_POINTS} points. Take a larger step.`);
  return Array.from({ length: points }, (_, index) =>
    Number((from + Math.sign(to - from) * Math.abs(step) * index).toFixed(10)),
  );
}

/** The kind of run that is solved, once or at each point of a study. */
export function solvedKind({ kind, parameter, pointKind }: RunForm): SingleRunRequest['kind'] {
  if (kind !== 'study') return kind;
  const { runKinds } = STUDY_PARAMETER_INFO[parameter];
  return runKinds.includes(pointKind) ? pointKind : runKinds[0];
}

const given = (value: number | string) => (value === '' ? undefined : Number(value));

/** Throws an `InputError` if the form is incomplete, or the scenario cannot be run so. */
export function requestFrom(scenario: Scenario, form: RunForm): RunRequest {
  const varied = form.kind === 'study' ? form.parameter : undefined;
  const method = varied === 'method' ? 'global' : form.method;
  const timeLimit = given(form.timeLimit);
  const run = {
    clearing: { kind: 'clearing' },
    leader: {
      kind: 'leader',
      firm: varied === 'leader' ? undefined : form.firm,
      method,
      timeLimit,
      starts: method === 'global' ? undefined : given(form.starts),
    },
    nash: { kind: 'nash', firms: form.firms.length > 0 ? form.firms : undefined, timeLimit },
  }[solvedKind(form)];
  if (!varied) return parseRunRequest(scenario, run);
  const { list, unit } = STUDY_PARAMETER_INFO[varied];
  const elementId = list ? (form.elementId ?? undefined) : undefined;
  return parseRunRequest(scenario, {
    kind: 'study',
    run,
    parameter: varied,
    elementId,
    values: unit ? readValues(form.values) : undefined,
  });
}
