import type * as model from '@stackelgrid/model';
import {
  flag,
  float,
  many,
  maybe,
  one,
  recordType,
  rows,
  tableType,
  text,
  type FieldSpecs,
} from '../schema/records.ts';

const Comparison = recordType<model.Comparison>(
  'Comparison',
  'A figure with and without strategic bids, in the unit of the field that holds it.',
  {
    competitive: float('With the strategic firms bidding their costs.'),
    strategic: float('At the strategic bids.'),
    change: float('`strategic − competitive`.'),
  },
);

const BusPower = tableType<model.BusPower>('BusPower', 'What strategic bids do at a bus.', {
  id: text("The bus's id."),
  priceChange: float('Against the competitive price, in $/MWh.'),
});

const GeneratorPower = tableType<model.GeneratorPower>('GeneratorPower', 'What strategic bids do to a generator.', {
  id: text("The generator's id."),
  withheld: float('Its competitive output less its output now, in MW.'),
  lernerIndex: maybe(
    float('`(price − marginal cost) / price`; `null` where it sells nothing or the price is not positive.'),
  ),
});

const FirmPower = tableType<model.FirmPower>('FirmPower', "A firm's gain, and its weight in the market.", {
  id: text("The firm's id."),
  profitChange: float('Against its competitive profit, in $.'),
  capacity: maybe(float('In MW; `null` if it has a unit with no limit.')),
  capacityShare: maybe(float('From 0 to 1; `null` where some unit has no limit.')),
  outputShare: maybe(float('From 0 to 1, at the strategic bids; `null` where nothing is produced.')),
  residualSupplyIndex: maybe(
    float(
      "Others' capacity over competitive demand, in the island and period where that is least; `null` where it is infinite.",
    ),
  ),
  pivotal: flag('The others cannot meet that demand without it.'),
});

const MarketPower = recordType<model.MarketPower>(
  'MarketPower',
  'What strategic bids do, against the competitive outcome. Money is the expected total over the horizon; MW and prices are means.',
  {
    meanPrice: maybe(one(Comparison, 'What consumers pay, in $/MWh; `null` where either outcome serves nobody.')),
    demand: one(Comparison, 'What is served, in MW.'),
    consumerPayment: one(Comparison, 'What consumers pay, in $.'),
    consumerSurplus: one(Comparison, "Consumers' value less their payments, in $."),
    producerSurplus: one(Comparison, 'The profit of all generators, in $.'),
    congestionRent: one(Comparison, 'What the network collects, in $.'),
    welfareLoss: float('Competitive welfare less welfare now, in $.'),
    hhiByCapacity: maybe(float('The Herfindahl-Hirschman index of capacity shares, from 0 to 10,000.')),
    hhiByOutput: maybe(float('The Herfindahl-Hirschman index of output shares, from 0 to 10,000.')),
    newlyCongestedLines: many(
      'String',
      'The ids of lines that are at a limit now, and were at none in the competitive outcome.',
    ),
    buses: rows(BusPower, 'The change in each price.'),
    generators: rows(GeneratorPower, 'Withholding and markups.'),
    firms: rows(FirmPower, 'Gains and market structure.'),
  },
);

const BidRange = tableType<model.BidRange>(
  'BidRange',
  "With all other bids held, any bid in this range pays the unit's firm the same.",
  {
    generatorId: text("The generator's id."),
    low: float('The lowest such bid, in $/MWh.'),
    high: float('The highest such bid, in $/MWh.'),
    unknown: flag('The time limit cut its search short, so `low` and `high` are the bid itself.'),
  },
);

const ProfitCurvePoint = recordType<model.ProfitCurvePoint>('ProfitCurvePoint', 'The outcome of one bid.', {
  bid: float("The unit's bid, in $/MWh."),
  profit: float("The profit of the unit's firm, in $."),
  output: float("The unit's output, in MW."),
  price: float("The price at the unit's bus, in $/MWh."),
});

const ProfitCurve = recordType<model.ProfitCurve>(
  'ProfitCurve',
  "A firm's profit as one unit's bid crosses its range, with all other bids held.",
  {
    generatorId: text("The generator's id."),
    firm: text('The firm that owns it.'),
    points: many(ProfitCurvePoint, 'From the lowest bid to the highest.'),
  },
);

export const bidAnalysis: FieldSpecs<model.BidAnalysis> = {
  marketPower: maybe(one(MarketPower, 'Who gains and who loses.')),
  bidRanges: rows(
    BidRange,
    'How far each bid can move without changing the profit. Empty where the result has an `explanation`.',
  ),
  profitCurve: maybe(one(ProfitCurve, '`null` unless the run named a `curveGeneratorId`.')),
};
