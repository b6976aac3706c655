import type * as model from '@stackelgrid/model';
import { enumOf } from '../schema/helpers.ts';
import { flag, float, int, many, maybe, one, recordType, rows, tableType, text } from '../schema/records.ts';
import { ClearingResult, reason, resultBase } from './clearing.ts';
import { bidAnalysis } from './market-power.ts';

export const LeaderMethod = enumOf<model.LeaderMethod>('LeaderMethod', "How a leader's bids are found.", {
  global: 'Branch and bound, which proves its answer.',
  sqp: 'Sequential quadratic programming on the MPCC as an NLP. Local.',
  'interior-point': 'An interior-point method on the MPCC as an NLP. Local.',
  'augmented-lagrangian': 'An augmented Lagrangian method on the MPCC as an NLP. Local.',
});

export const Bid = tableType<model.Bid>('Bid', 'A strategic bid.', {
  generatorId: text("The generator's id."),
  bid: float('The intercept of its offer, in $/MWh.'),
});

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

export const LeaderResult = recordType<model.LeaderResult>(
  'LeaderResult',
  "One firm's best bids. Where it has a `reason`, its figures are `null` and its lists empty.",
  {
    ...strategicBase,
    firm: text('The leader.'),
    method: one(LeaderMethod, 'How the bids were found.'),
    profit: maybe(float("The firm's profit in `clearing`, in $/h.")),
    bound: maybe(float('No bids can earn more, in $/h; `null` if no bound is known.')),
    gap: maybe(float('`(bound − profit) / max(1, |profit|)`.')),
    nodes: maybe(int('Nodes of the global search; `null` for a local method.')),
    convergence: maybe(one(Convergence, 'For a local method.')),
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
