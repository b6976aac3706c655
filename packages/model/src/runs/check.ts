import { strategicGenerators } from '../defaults.ts';
import { InputError, quote } from '../errors.ts';
import { ELEMENT_NOUNS, type Scenario } from '../scenario.ts';
import { closestMatch } from '../suggest.ts';
import { biddingFirms } from './firms.ts';
import {
  MOST_STUDY_POINTS,
  runRequestSchema,
  type RunRequest,
  type SingleRunRequest,
  type StudyRequest,
} from './request.ts';
import { STUDY_PARAMETER_INFO, withParameter } from './study-parameters.ts';
import { studyPointRequest, studyPoints } from './study-points.ts';

function checkSingleRun(scenario: Scenario, request: SingleRunRequest): void {
  if (request.kind === 'clearing') return;
  const firms = request.kind === 'leader' ? [request.firm] : (request.firms ?? biddingFirms(scenario));
  const repeated = firms.find((firm, index) => firms.indexOf(firm) !== index);
  if (repeated !== undefined) throw new InputError(`Firm ${quote(repeated)} is listed twice. List each firm once.`);
  const units = firms.flatMap((firm) => strategicGenerators(scenario, firm)).map(({ generator }) => generator.id);
  if (request.curveGeneratorId !== undefined && !units.includes(request.curveGeneratorId)) {
    throw new InputError(
      `Generator ${quote(request.curveGeneratorId)} does not bid strategically in this run, so it has no profit ` +
        `curve. Choose one of ${units.slice(0, 20).map(quote).join(', ')}.`,
    );
  }
}

function checkElement(scenario: Scenario, { parameter, elementId }: StudyRequest): void {
  const { list } = STUDY_PARAMETER_INFO[parameter];
  if (!list) {
    if (elementId !== undefined) throw new InputError(`A study of ${parameter} concerns no one element. Name none.`);
    return;
  }
  const noun = ELEMENT_NOUNS[list];
  if (elementId === undefined) throw new InputError(`A study of ${parameter} concerns one ${noun}. Name it.`);
  const element = scenario[list].find(({ id }) => id === elementId);
  if (element?.inService === false) {
    throw new InputError(`The ${noun} ${quote(elementId)} is out of service. Put it in service, or choose another.`);
  }
  if (element) return;
  const meant = closestMatch(
    elementId,
    scenario[list].map(({ id }) => id),
  );
  const remedy = meant ? `Did you mean ${quote(meant)}?` : `Name one of the scenario's ${list}.`;
  throw new InputError(`There is no ${noun} ${quote(elementId)}. ${remedy}`);
}

/** Refuses what would spoil every point. A value that spoils only its own point is left for that point to report. */
function checkStudy(scenario: Scenario, study: StudyRequest): void {
  const { parameter, run, values } = study;
  const { unit, runKinds } = STUDY_PARAMETER_INFO[parameter];
  if (!runKinds.includes(run.kind)) {
    throw new InputError(`A study of ${parameter} needs a ${runKinds.join(' or ')} run, not a ${run.kind} run.`);
  }
  if (unit && !values) throw new InputError(`A study of ${parameter} needs a list of values. Give at least one.`);
  if (!unit && values) throw new InputError(`A study of ${parameter} takes no values. Leave them out.`);
  if (run.kind !== 'clearing' && run.curveGeneratorId !== undefined) {
    throw new InputError('A study has no profit curves. Ask for the curve in a single run.');
  }
  checkElement(scenario, study);
  const points = studyPoints(scenario, study);
  if (points.length > MOST_STUDY_POINTS) {
    throw new InputError(`The study has ${points.length} points. Keep it to ${MOST_STUDY_POINTS}.`);
  }
  if (parameter === 'leader') {
    if (run.kind === 'leader' && run.firm !== undefined) {
      throw new InputError('A study of leader makes each firm the leader in turn. Name no firm.');
    }
    return;
  }
  const limited = parameter === 'bidLimit' ? withParameter(scenario, parameter, undefined, Infinity) : scenario;
  checkSingleRun(limited, studyPointRequest(study, points[0]));
}

/** Checks a request, alone and against its scenario, and fills in its defaults. Throws an `InputError`. */
export function parseRunRequest(scenario: Scenario, input: unknown): RunRequest {
  const parsed = runRequestSchema.safeParse(input);
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) =>
      path.length > 0 ? `The run's ${path.join('.')} is not valid. ${message}` : message,
    );
    throw new InputError([...new Set(problems)].slice(0, 10).join('\n'));
  }
  if (parsed.data.kind === 'study') checkStudy(scenario, parsed.data);
  else checkSingleRun(scenario, parsed.data);
  return parsed.data;
}
