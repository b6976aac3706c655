import type * as model from '@stackelgrid/model';
import { consumption } from '@stackelgrid/model';
import { LIVE_BUSES, type ClearingOutline } from '@stackelgrid/store';
import type { ObjectRef } from '@pothos/core';
import { builder, type Types } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { flag, float, many, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';
import { select } from '../schema/selection.ts';

export const ResultStatus = enumOf<model.RunResult['status'] | model.StudyRow['status']>(
  'ResultStatus',
  'How a run ended, spelt as in the JSON of the command line.',
  {
    optimal: 'Proven: the market cleared, or the gap is within the tolerance.',
    time_limit: 'The best found before the time ran out. A clearing then has no figures.',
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

const BusResult = tableType<model.BusResult & { live: boolean }>('BusResult', 'The price at a bus.', {
  id: text("The bus's id."),
  price: float('In $/MWh.'),
  energyPrice: float('The load-weighted mean price of the buses that AC lines join to this one, in $/MWh.'),
  congestionPrice: float('`price − energyPrice`, in $/MWh.'),
  live: flag(
    'Power passes through it, on the mean. Nobody pays the price at the other buses, and it is often not unique.',
  ),
});

const GeneratorResult = tableType<model.GeneratorResult>('GeneratorResult', 'What a generator sells and earns.', {
  id: text("The generator's id."),
  output: float('In MW.'),
  profit: float('Revenue less true cost, in $.'),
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
  output: float('Of its generators, in MW.'),
  profit: float('Revenue less true cost, with its stores and contracts, in $.'),
});

const StorageResult = tableType<model.StorageResult>('StorageResult', 'What a store moves and earns.', {
  id: text("The store's id."),
  charge: float('Taken from the bus, in MW.'),
  discharge: float('Given to the bus, in MW.'),
  profit: float('Sales less purchases and true cost, in $.'),
});

const PlantResult = tableType<model.PlantResult>('PlantResult', 'A generator and its later steps together.', {
  id: text("The first step's id."),
  output: float('In MW.'),
  profit: float('Revenue less true cost, in $.'),
});

const ZoneResult = tableType<model.ZoneResult>('ZoneResult', 'The buses of one zone together.', {
  id: text("The zone's id."),
  price: float('Weighted by load, in $/MWh.'),
  demand: float('What its consumers are served, in MW.'),
  output: float('Of its generators, in MW.'),
});

const InterfaceResult = tableType<model.LineResult>('InterfaceResult', 'What an interface carries.', {
  id: text("The interface's id."),
  flow: float('Its forward flows less its reverse flows, in MW.'),
  shadowPrice: float('The gain in welfare from one more MW of the limit that binds, in $/MWh.'),
});

const ContractResult = tableType<model.ContractResult>('ContractResult', 'What a contract pays.', {
  id: text("The contract's id."),
  payoff: float('To its firm, in $.'),
});

type Cause = model.PriceTrace['causes'][number];

const PriceCauseKind = enumOf<Cause['kind']>(
  'PriceCauseKind',
  'What can take a price outside all bids.',
  {
    line: "A line's limit.",
    interface: "An interface's limit.",
    'post-outage': "A line's limit after the loss of another.",
    ramp: "A plant's ramp.",
    storage: 'A store, which links the period to others.',
    loss: "A link's losses.",
  },
  (kind) => kind.replace('-', '_'),
);

export const PriceCause = recordType<Cause>('PriceCause', 'A limit, ramp, store or loss that bears on prices.', {
  kind: one(PriceCauseKind, 'What it is.'),
  id: text("The line, interface, plant's first step, store or link."),
  outage: maybe(text('The line that is lost, for a post-outage limit.')),
});

const PriceTrace = recordType<model.PriceTrace>('PriceTrace', 'Why a price lies outside all bids of its period.', {
  bus: text('The bus where it lies furthest outside.'),
  period: maybe(text('`null` where the scenario has no periods.')),
  outcome: maybe(text('`null` where the scenario has no outcomes.')),
  price: float('In $/MWh.'),
  causes: many(PriceCause, 'The weightiest first.'),
  explanation: text('The same in a sentence.'),
});

/** `timelines.ts` adds what is by period. */
export const ClearingResult = recordType<
  Omit<model.ClearedMarket, 'buses' | 'timelines' | 'constraints'> | model.UnclearedMarket
>(
  'ClearingResult',
  'A cleared market. Money is the expected total over its `hours`; MW and prices are means by hours and probability. Where it has a `reason`, its figures are `null` and its lists empty.',
  {
    ...resultBase,
    reason,
    hours: maybe(float('Of all periods together, in h; 1 where the scenario has none.')),
    cost: maybe(float("True production cost, fixed costs and stores' discharge costs included, in $.")),
    consumerSurplus: maybe(
      float(
        "Consumers' value less their payments, in $. Fixed demand is valued at the price cap; without one it counts as 0, and only `consumerPayment` has a meaning.",
      ),
    ),
    producerSurplus: maybe(float('The profit of all generators and stores, without contracts, in $.')),
    congestionRent: maybe(float("Consumers' payments less the net revenue of generators and stores, in $.")),
    welfare: maybe(float('The two surpluses and the rent together, in $.')),
    generators: rows(GeneratorResult, 'The dispatch.'),
    demands: rows(DemandResult, 'What is consumed.'),
    lines: rows(LineResult, 'The flows.'),
    firms: rows(FirmResult, 'The totals of each firm.'),
    plants: rows(PlantResult, "The dispatch, with each plant's steps together."),
    storage: rows(StorageResult, 'What the stores do.'),
    zones: rows(ZoneResult, 'The totals of each zone.'),
    interfaces: rows(InterfaceResult, 'The flows across the interfaces.'),
    contracts: rows(ContractResult, 'The payoffs.'),
    priceTraces: many(PriceTrace, 'The causes of the prices that lie furthest outside all bids; at most 50.'),
  },
) as unknown as ObjectRef<Types, ClearingOutline | model.UnclearedMarket>;

builder.objectFields(ClearingResult, (t) => ({
  consumerPayment: t.float({
    nullable: true,
    description: 'What consumers pay, in $.',
    resolve: (clearing) => ('reason' in clearing ? null : consumption(clearing).consumerPayment),
  }),
  buses: t.field({
    type: [BusResult.type as ObjectRef<Types, unknown>],
    description: 'The prices.',
    args: BusResult.args,
    async resolve(clearing, args) {
      if ('reason' in clearing) return [];
      // `live` needs the network, which is read only for a query that names it.
      const isLive = (id: string) => clearing[LIVE_BUSES]().then((live) => live.has(id));
      if (args.orderBy !== 'live' && !args.where?.some(({ field }) => field === 'live')) {
        return select(clearing.buses, 'id', args).map((bus) => ({
          ...bus,
          get live() {
            return isLive(bus.id);
          },
        }));
      }
      const live = await clearing[LIVE_BUSES]();
      return select(
        clearing.buses.map((bus) => ({ ...bus, live: live.has(bus.id) })),
        'id',
        args,
      );
    },
  }),
}));
