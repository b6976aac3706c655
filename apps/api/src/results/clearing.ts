import type * as model from '@stackelgrid/model';
import { enumOf } from '../schema/helpers.ts';
import { float, many, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';

export const ResultStatus = enumOf<model.RunResult['status'] | model.StudyRow['status']>(
  'ResultStatus',
  'How a run ended, spelt as in the JSON of the command line.',
  {
    optimal: 'Proven: the market cleared, or the gap is within the tolerance.',
    time_limit: 'The best found before the time ran out.',
    tie_dependent: "The bound is reached only if the operator breaks a tie in the firm's favour.",
    local: 'A local method converged. Nothing is claimed about other bids.',
    not_converged: 'A local method did not converge.',
    infeasible: 'No dispatch meets the limits.',
    unbounded: 'Nothing limits welfare or profit.',
    equilibrium: 'Proven: no firm gains more than the tolerance by changing its own bids.',
    cycle: 'No equilibrium was found. The bids are those of least regret.',
    complete: 'Every point of the study has figures.',
    partial: 'Some point of the study has no figures.',
    failed: 'The point of the study has no result.',
    skipped: 'The study was cancelled before this point.',
  },
  (status) => status,
);

export const resultBase = {
  status: one(ResultStatus, 'How it ended.'),
  warnings: many('String', 'What to bear in mind when reading it.'),
  seconds: float('Wall time from the parsed scenario to the result, in seconds.'),
};

export const reason = maybe(text('Why there are no figures; `null` if there are.'));

const BusResult = tableType<model.BusResult>('BusResult', 'The price at a bus.', {
  id: text("The bus's id."),
  price: float('In $/MWh.'),
  energyPrice: float('The load-weighted mean price of the buses that AC lines join to this one, in $/MWh.'),
  congestionPrice: float('`price − energyPrice`, in $/MWh.'),
});

const GeneratorResult = tableType<model.GeneratorResult>('GeneratorResult', 'What a generator sells and earns.', {
  id: text("The generator's id."),
  output: float('In MW.'),
  profit: float('Revenue less true cost, in $/h.'),
});

const DemandResult = tableType<model.DemandResult>('DemandResult', 'What a demand gets.', {
  id: text("The demand's id."),
  quantity: float('What it is served, in MW.'),
  shed: float('Fixed demand that was shed at the price cap, in MW.'),
});

const LineResult = tableType<model.LineResult>('LineResult', 'What a line carries.', {
  id: text("The line's id."),
  flow: float('From `from` to `to`, in MW.'),
  shadowPrice: float(
    'The gain in welfare from one more MW of the limit that binds, in $/MWh. Above 0 on a congested line.',
  ),
});

export const FirmResult = tableType<model.FirmResult>('FirmResult', 'What a firm sells and earns.', {
  id: text("The firm's id."),
  output: float('In MW.'),
  profit: float('Revenue less true cost, in $/h.'),
});

export const ClearingResult = recordType<model.ClearingResult>(
  'ClearingResult',
  'A cleared market. Where it has a `reason`, its figures are `null` and its lists empty.',
  {
    ...resultBase,
    reason,
    cost: maybe(float('True production cost, fixed costs included, in $/h.')),
    consumerSurplus: maybe(
      float(
        "Consumers' value less their payments, in $/h. Fixed demand is valued at the price cap, or at 0 without one.",
      ),
    ),
    producerSurplus: maybe(float('The profit of all generators, in $/h.')),
    congestionRent: maybe(float("Consumers' payments less generators' revenue, in $/h.")),
    welfare: maybe(float('The two surpluses and the rent together, in $/h.')),
    buses: rows(BusResult, 'The prices.'),
    generators: rows(GeneratorResult, 'The dispatch.'),
    demands: rows(DemandResult, 'What is consumed.'),
    lines: rows(LineResult, 'The flows.'),
    firms: rows(FirmResult, 'The totals of each firm.'),
  },
);
