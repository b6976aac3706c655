import { isInService, strategicGenerators } from '../defaults.ts';
import { InputError, quote } from '../errors.ts';
import { featuresOf } from '../features.ts';
import { ELEMENT_NOUNS, type Scenario } from '../scenario.ts';
import { closestMatch } from '../suggest.ts';
import { biddingFirms } from './firms.ts';
import { RUN_KIND_TABLE } from './kinds.ts';
import { RUN_OPTIONS } from './options.ts';
import { checkReach, type Reach } from './reach.ts';
import {
  MOST_STUDY_POINTS,
  runRequestSchema,
  type LeaderRequest,
  type RunRequest,
  type SingleRunRequest,
  type StudyRequest,
} from './request.ts';
import { STUDY_PARAMETER_INFO, studyName, variedSteps, withParameter } from './study-parameters.ts';
import { studyPointRequest, studyPoints } from './study-points.ts';

const curveOf = (run: StudyRequest['run']) => ('curveGeneratorId' in run ? run.curveGeneratorId : undefined);

/** True if the leader needs no range for any generator's bid: it only withholds, or has only stores. */
function bidsNoGenerator({ generators, storage = [] }: Scenario, { firm, strategy }: LeaderRequest): boolean {
  const owns = (unit: { firm?: string; inService?: boolean }) => unit.firm === firm && isInService(unit);
  return strategy === 'capacity' ? generators.some(owns) : !generators.some(owns) && storage.some(owns);
}

function checkBidders(scenario: Scenario, request: SingleRunRequest): void {
  if (!RUN_KIND_TABLE[request.kind].strategic) return;
  if (request.kind === 'leader' && bidsNoGenerator(scenario, request)) return;
  const firms = 'firm' in request ? [request.firm] : ('firms' in request && request.firms) || biddingFirms(scenario);
  const repeated = firms.find((firm, index) => firms.indexOf(firm) !== index);
  if (repeated !== undefined) throw new InputError(`Firm ${quote(repeated)} is listed twice. List each firm once.`);
  const units = firms.flatMap((firm) => strategicGenerators(scenario, firm)).map(({ generator }) => generator.id);
  const curve = curveOf(request);
  if (curve !== undefined && !units.includes(curve)) {
    throw new InputError(
      `Generator ${quote(curve)} does not bid strategically in this run, so it has no profit ` +
        `curve. Choose one of ${units.slice(0, 20).map(quote).join(', ')}.`,
    );
  }
}

function checkElement(scenario: Scenario, { parameter, elementId }: StudyRequest): void {
  const { list } = STUDY_PARAMETER_INFO[parameter];
  if (!list) {
    if (elementId !== undefined) throw new InputError(`A ${studyName(parameter)} concerns no one element. Name none.`);
    return;
  }
  const noun = ELEMENT_NOUNS[list];
  if (elementId === undefined) throw new InputError(`A ${studyName(parameter)} concerns one ${noun}. Name it.`);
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

const LINKS_IN_TIME = ['periods', 'storage', 'generators.rampUp', 'generators.rampDown'];

/** Refuses a study whose points would not mean what its parameter says, on this scenario. */
function checkMeaning(scenario: Scenario, { parameter, elementId }: StudyRequest): void {
  if (parameter === 'loadProfile') {
    const links = featuresOf(scenario).filter(({ name }) => LINKS_IN_TIME.includes(name));
    if (links.length === 0) return;
    throw new InputError(
      `A ${studyName(parameter)} clears each hour on its own, and this scenario has ` +
        `${links.map(({ label }) => label).join(' and ')}. Give its demands a profile and clear it, or study the demand scale.`,
    );
  }
  if (parameter !== 'generatorCost') return;
  const apart = variedSteps(scenario, elementId).find(
    ({ bid, bidProfile, costInterceptProfile }) => bid !== undefined && bidProfile !== costInterceptProfile,
  );
  if (apart) {
    throw new InputError(
      `The bid and the cost of generator ${quote(apart.id)} follow different profiles, so a new cost cannot keep its ` +
        'markup. Give both the same profile, or clear its bid.',
    );
  }
}

/** Refuses what would spoil every point. A value that spoils only its own point is left for that point to report. */
function checkStudy(scenario: Scenario, study: StudyRequest): void {
  const { parameter, run, values } = study;
  const { unit, runKinds } = STUDY_PARAMETER_INFO[parameter];
  if (!runKinds.includes(run.kind)) {
    const needed = runKinds.map((kind) => RUN_KIND_TABLE[kind].name).join(' or ');
    throw new InputError(`A ${studyName(parameter)} needs ${needed}, not ${RUN_KIND_TABLE[run.kind].name}.`);
  }
  if (unit && !values) throw new InputError(`A ${studyName(parameter)} needs a list of values. Give at least one.`);
  if (!unit && values) throw new InputError(`A ${studyName(parameter)} takes no values. Leave them out.`);
  if (curveOf(run) !== undefined) {
    throw new InputError('A study has no profit curves. Ask for the curve in a single run.');
  }
  checkReach(scenario, run.kind, { ...run, inStudy: true });
  checkElement(scenario, study);
  checkMeaning(scenario, study);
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
  checkBidders(limited, studyPointRequest(study, points[0]));
}

const TITLES = new Map([
  ...Object.entries(RUN_OPTIONS).map(([option, { title }]) => [option, title] as const),
  ['elementId', 'element'],
  ['values', 'list of values'],
]);

/** In people's words, and counted from 1. */
function titleOf(path: PropertyKey[]): string {
  const last = path.at(-1);
  if (typeof last === 'number') return `${path.at(-2) === 'firms' ? 'firm' : 'value'} ${last + 1}`;
  return TITLES.get(String(last)) ?? String(last);
}

/** Checks a request, alone and against its scenario, and fills in its defaults. Throws an `InputError`. */
export function parseRunRequest(scenario: Scenario, input: unknown): RunRequest {
  const parsed = runRequestSchema.safeParse(input);
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) =>
      path.length > 0 ? `The run's ${titleOf(path)} is not valid. ${message}` : message,
    );
    throw new InputError([...new Set(problems)].slice(0, 10).join('\n'));
  }
  const request = parsed.data;
  if (request.kind === 'study') checkStudy(scenario, request);
  else {
    checkReach(scenario, request.kind, request as Reach);
    checkBidders(scenario, request);
  }
  return request;
}
