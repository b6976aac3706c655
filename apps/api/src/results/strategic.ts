import type * as model from '@stackelgrid/model';
import { enumOf } from '../schema/helpers.ts';
import { flag, float, int, many, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';
import { ClearingResult, PriceCause, reason, resultBase } from './clearing.ts';
import { bidAnalysis } from './market-power.ts';

export const LeaderMethod = enumOf<model.LeaderMethod>('LeaderMethod', "How a leader's bids are found.", {
  global: 'Branch and bound, which proves its answer.',
  sqp: 'Sequential quadratic programming on the MPCC as an NLP. Local.',
  'interior-point': 'An interior-point method on the MPCC as an NLP. Local.',
  'augmented-lagrangian': 'An augmented Lagrangian method on the MPCC as an NLP. Local.',
});

export const BidTiming = enumOf<(typeof model.BID_TIMINGS)[number]>(
  'BidTiming',
  'How often a leader chooses. No choice depends on the outcome.',
  {
    'per-period': 'Anew for each period.',
    constant: 'Once for all periods.',
  },
);

export const Strategy = enumOf<(typeof model.STRATEGIES)[number]>('Strategy', 'What a leader chooses.', {
  bids: 'The bids of its generators and stores.',
  capacity: 'The MW that its generators offer. Their bids stay as they are.',
  both: 'Its bids, and the MW that it offers.',
});

const period = maybe(text('`null` where one choice serves all periods.'));

export const Bid = tableType<model.Bid>('Bid', 'A strategic bid.', {
  generatorId: text("The generator's id."),
  bid: float('The intercept of its offer, in $/MWh.'),
  period,
  offered: maybe(
    float('What caps its output, though not below its least, in MW; `null` where nothing may be withheld.'),
  ),
});

const StorageBid = tableType<model.StorageBid>('StorageBid', "A store's strategic bids.", {
  storageId: text("The store's id."),
  period,
  dischargeBid: float('What it asks for discharging, in $/MWh.'),
  chargeBid: float('What it offers to pay for charging, in $/MWh.'),
});

const PeriodGain = tableType<model.PeriodGain>(
  'PeriodGain',
  'One period against `competitive`, expected over the outcomes.',
  {
    period: maybe(text('`null` where the scenario has no periods.')),
    markup: maybe(
      float(
        "The firm's bids less its costs, weighted by its generators' output, in $/MWh; `null` where they sell nothing.",
      ),
    ),
    withheld: float('What its generators no longer produce, in MW.'),
    priceRise: maybe(float('Of what consumers pay, in $/MWh; `null` where nobody is served.')),
    gain: float('In $.'),
    limits: many(
      PriceCause,
      "The limits, ramps and stores with a shadow price then, other than the firm's own; the weightiest first.",
    ),
  },
);

const OutcomeGain = recordType<model.GainExplanation['outcomes'][number]>(
  'OutcomeGain',
  "The firm's profit in one outcome.",
  {
    outcome: maybe(text('`null` where the scenario has no outcomes.')),
    profit: float('At the strategic bids, in $.'),
    competitiveProfit: float('Bidding its cost, in $.'),
  },
);

const GainExplanation = recordType<model.GainExplanation>(
  'GainExplanation',
  "Where the firm's gain over `competitive` comes from.",
  {
    gain: float('The sum of `priceEffect`, `volumeEffect` and `contracts`, in $.'),
    priceEffect: float('From other prices on what it now sells, in $.'),
    volumeEffect: float('From other volumes at the old prices, in $.'),
    contracts: float('From its contracts, in $.'),
    periods: rows(PeriodGain, 'The gain by period.'),
    outcomes: many(OutcomeGain, 'The profit by outcome.'),
  },
);

const strategicBase = {
  ...resultBase,
  ...bidAnalysis,
  reason,
  bids: rows(Bid, 'The bids that were found.'),
  clearing: maybe(one(ClearingResult, 'An ordinary clearing at exactly `bids`.')),
  competitive: maybe(one(ClearingResult, 'The clearing with the strategic firms bidding their costs.')),
};

const LocalStart = recordType<model.LocalStart>('LocalStart', 'One start of a local method.', {
  converged: flag('It converged.'),
  iterations: int('How many iterations it took.'),
  profit: maybe(float('What a clearing pays at the bids that it ended on, in $/h; `null` if it did not converge.')),
});

const Convergence = recordType<model.Convergence>('Convergence', 'How a local method ended.', {
  iterations: int('Over all starts.'),
  complementarityResidual: maybe(
    float("The largest `min(a, b)` over the complementary pairs at the best start's end, in MW or $/MWh."),
  ),
  stronglyStationary: flag('Multipliers were found that prove the end point strongly stationary.'),
  starts: many(LocalStart, 'Each start.'),
});

const ONLY_WIDER = '`null` where the firm chooses only bids, in one certain hour.';

export const LeaderResult = recordType<model.LeaderResult>(
  'LeaderResult',
  "One firm's best bids. Money is the expected total over the horizon. Where it has a `reason`, its figures are `null` and its lists empty.",
  {
    ...strategicBase,
    firm: text('The leader.'),
    method: one(LeaderMethod, 'How the bids were found.'),
    profit: maybe(float("The firm's profit in `clearing`, in $.")),
    bound: maybe(float('No bids can earn more, in $; `null` if no bound is known.')),
    gap: maybe(float('`(bound − profit) / max(1, |profit|)`.')),
    nodes: maybe(int('Nodes of the global search; `null` for a local method.')),
    convergence: maybe(one(Convergence, 'For a local method.')),
    storageBids: rows(StorageBid, "The bids that were found for the firm's stores."),
    atCost: maybe(one(ClearingResult, `The clearing with every firm bidding its cost. ${ONLY_WIDER}`)),
    asBid: maybe(one(ClearingResult, `The clearing at the scenario's own bids. ${ONLY_WIDER}`)),
    explanation: maybe(one(GainExplanation, `Where the gain comes from. ${ONLY_WIDER}`)),
  },
);

const NashFirm = tableType<model.NashFirm>('NashFirm', 'A strategic firm in a Nash run.', {
  id: text("The firm's id."),
  profit: float('In $/h.'),
  regret: maybe(float('A proven upper bound on what it could still gain alone, in $/h; `null` if none was proven.')),
});

const NashRound = recordType<model.NashRound>('NashRound', 'The bids after every firm has had one turn to respond.', {
  round: int('From 1, through all attempts.'),
  attempt: int('From 1. Each attempt starts afresh, from other bids or with more damping.'),
  step: float('The share of the way to its best response that each firm moved, from 0 to 1.'),
  bids: many(Bid.type, 'The bids.'),
  firms: many(NashFirm.type, 'Profits and regrets.'),
});

const NashCycle = recordType<model.NashCycle>('NashCycle', 'Plain best responses went round in a circle.', {
  firstRound: int('The round whose bids came back.'),
  lastRound: int('The round in which they did.'),
});

export const NashResult = recordType<model.NashResult>(
  'NashResult',
  'The bids that a Nash search ended on. Where it has a `reason`, its lists are empty.',
  {
    ...strategicBase,
    firms: rows(NashFirm, 'The strategic firms, at `bids`.'),
    rounds: many(NashRound, 'The course of the search.'),
    cycle: maybe(one(NashCycle, '`null` at an equilibrium, and where the rounds never repeated exactly.')),
  },
);
