import { RUN_KIND_TABLE, RUN_KINDS, STUDY_PARAMETER_INFO, STUDY_PARAMETERS } from '@stackelgrid/model';
import type * as model from '@stackelgrid/model';
import { enumOf } from '../schema/helpers.ts';
import { float, int, many, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';
import { FirmResult, reason, resultBase } from './clearing.ts';
import { Bid } from './strategic.ts';

export const RunKind = enumOf(
  'RunKind',
  'What a run computes.',
  Object.fromEntries(RUN_KINDS.map((kind) => [kind, RUN_KIND_TABLE[kind].description])) as Record<
    model.RunKind,
    string
  >,
);

function describeParameter(parameter: model.StudyParameter): string {
  const { description, unit } = STUDY_PARAMETER_INFO[parameter];
  if (unit === undefined) return `${description} It takes no values.`;
  return `${description} Its values are ${unit === '×' ? 'factors' : `in ${unit}`}.`;
}

export const StudyParameter = enumOf(
  'StudyParameter',
  'What a study varies.',
  Object.fromEntries(STUDY_PARAMETERS.map((name) => [name, describeParameter(name)])) as Record<
    model.StudyParameter,
    string
  >,
);

const point = {
  label: text('For people: the value, the hour, the firm or the method.'),
  index: int('Its place in the study, from 0.'),
  value: maybe(float("In the parameter's unit; `null` where the parameter takes no values.")),
};

export const StudyPoint = recordType<model.StudyPoint>('StudyPoint', 'One point of a study.', point);

const StudyRow = tableType<model.StudyRow>(
  'StudyRow',
  "One point's line of a study's table. A figure is `null` where the point has none. Money is the expected total over the scenario's horizon, and MW are means.",
  {
    ...point,
    ...resultBase,
    reason,
    profit: maybe(float("The leader's profit, or that of all the firms of a Nash run, in $.")),
    bound: maybe(float('No bids of the leader can earn more, in $.')),
    meanPrice: maybe(float('What consumers pay, in $/MWh.')),
    lowestPrice: maybe(
      float('The lowest price at a bus that power passes through, in any period and outcome, in $/MWh.'),
    ),
    highestPrice: maybe(
      float('The highest price at a bus that power passes through, in any period and outcome, in $/MWh.'),
    ),
    demand: maybe(float('What is served, in MW.')),
    shed: maybe(float('What is shed, in MW.')),
    cost: maybe(float('True production cost, in $.')),
    consumerPayment: maybe(float('What consumers pay, in $.')),
    congestionRent: maybe(float('What the network collects, in $.')),
    welfare: maybe(float('In $.')),
    welfareLoss: maybe(float("Against the point's competitive outcome, in $.")),
    bids: many(Bid.type, 'The strategic bids.'),
    firms: many(FirmResult.type, 'The totals of each firm.'),
  },
);

const StudyTotals = recordType<model.StudyTotals>('StudyTotals', 'Sums over the hours of a load profile.', {
  demand: float('Energy served, in MWh.'),
  shed: float('Energy shed, in MWh.'),
  cost: float('True production cost, in $.'),
  consumerPayment: float('What consumers pay, in $.'),
  welfare: float('In $.'),
  profit: maybe(float('Of the strategic firms, in $; `null` for clearings.')),
  welfareLoss: maybe(float('Against the competitive outcome, in $; `null` for clearings.')),
});

export const StudyResult = recordType<model.StudyResult>('StudyResult', 'The table of a study.', {
  ...resultBase,
  runKind: one(RunKind, 'What was run at each point.'),
  parameter: one(StudyParameter, 'What was varied.'),
  elementId: maybe(text('The line or generator that the parameter belongs to.')),
  rows: rows(StudyRow, 'One for each point.'),
  totals: maybe(one(StudyTotals, 'Only for a complete load profile.')),
});
