import { InputError } from '../errors.ts';
import { LEADER_METHODS } from '../results/index.ts';
import type { Scenario } from '../scenario.ts';
import { parseScenario } from '../validate.ts';
import { biddingFirms } from './firms.ts';
import type { SingleRunRequest, StudyRequest } from './request.ts';
import type { StudyPoint } from './result.ts';
import { withParameter } from './study-parameters.ts';

/** A study's points, in order. Cheap: no scenario is copied. */
export function studyPoints(scenario: Scenario, { parameter, values = [] }: StudyRequest): StudyPoint[] {
  if (parameter === 'leader' || parameter === 'method') {
    const labels: readonly string[] = parameter === 'leader' ? biddingFirms(scenario) : LEADER_METHODS;
    return labels.map((label, index) => ({ index, label, value: null }));
  }
  return values.map((value, index) => ({
    index,
    label: parameter === 'loadProfile' ? `Hour ${index + 1}` : String(value),
    value,
  }));
}

export function studyPointRequest({ run, parameter }: StudyRequest, point: StudyPoint): SingleRunRequest {
  if (run.kind !== 'leader') return run;
  const firm = parameter === 'leader' ? point.label : run.firm;
  if (firm === undefined) throw new InputError('The study has no leader. Name a firm.');
  return { ...run, firm, method: parameter === 'method' ? LEADER_METHODS[point.index] : run.method };
}

/** Throws an `InputError` if the point's value makes the scenario invalid. */
export function studyPointScenario(scenario: Scenario, study: StudyRequest, point: StudyPoint): Scenario {
  if (point.value === null) return scenario;
  return parseScenario(withParameter(scenario, study.parameter, study.elementId, point.value));
}
