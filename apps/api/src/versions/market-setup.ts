import { type SetupRequest } from '@stackelgrid/model';
import { inThread } from '../files/threads.ts';
import { builder } from '../schema/builder.ts';
import { given } from '../schema/helpers.ts';
import { mutation, preview, type InputBuilder } from '../schema/operation.ts';
import { Version } from '../schema/types.ts';
import { commitEdit, draftFields, EditPreview, previewEdit, type Edit } from './edits.ts';
import { commitFields } from './mutations.ts';

const generators = (t: InputBuilder) => t.stringList({ description: 'Generators, each by its id or its name.' });

const OwnersInput = builder.inputType('OwnersInput', {
  description: 'What one firm owns.',
  fields: (t) => ({
    firm: t.string({ required: true, description: 'The firm, which is added if it is new.' }),
    generators: generators(t),
    buses: t.stringList({ description: 'Buses whose generators it owns.' }),
  }),
});

const BidLimitsInput = builder.inputType('BidLimitsInput', {
  description: 'Bid limits for the generators that it names, or else for all.',
  fields: (t) => ({
    firm: t.string({ description: "Only this firm's generators." }),
    generators: generators(t),
    minBid: t.float({ description: 'The lowest strategic bid, in $/MWh.' }),
    maxBid: t.float({ description: 'The highest strategic bid, in $/MWh.' }),
  }),
});

const DemandCurvesInput = builder.inputType('DemandCurvesInput', {
  description: 'Straight demand curves through each load at a reference price. Give `elasticity` or `chokePrice`.',
  fields: (t) => ({
    referencePrice: t.float({
      required: true,
      description: 'The price at which each curve gives the present load, in $/MWh.',
    }),
    elasticity: t.float({ description: 'The price elasticity at that point, with either sign.' }),
    chokePrice: t.float({ description: 'The price at which demand falls to zero, in $/MWh.' }),
  }),
});

const MarketSetupInput = builder.inputType('MarketSetupInput', {
  description:
    'The steps that make a market of a network: owners, bid limits, demand scale, demand curves, price cap, in that order.',
  fields: (t) => ({
    owners: t.field({ type: [OwnersInput], description: 'Who owns what.' }),
    ownerTable: t.string({ description: 'CSV or pasted rows: a firm column, and a generator or bus column.' }),
    shareAmong: t.stringList({ description: 'Firms that share the generators still unowned, evenly by capacity.' }),
    bidLimits: t.field({ type: [BidLimitsInput], description: 'The ranges of strategic bids.' }),
    demandScale: t.float({ description: 'Multiplies what is demanded at any price.' }),
    demandCurves: t.field({ type: DemandCurvesInput, description: 'Turns fixed loads into demand curves.' }),
    priceCap: t.float({ description: 'The price cap in $/MWh; `null` removes it.' }),
  }),
});

function setupEdit({ priceCap, ...setup }: typeof MarketSetupInput.$inferInput): Edit {
  const { owners, bidLimits, demandCurves, ...rest } = given(setup);
  const request: SetupRequest = {
    ...rest,
    priceCap,
    owners: owners?.map(given),
    bidLimits: bidLimits?.map(given),
    demandCurves: demandCurves && given(demandCurves),
  };
  return (network) => inThread('prepareMarket', network, request);
}

const setup = (t: InputBuilder) => t.field({ type: MarketSetupInput, required: true, description: 'The steps.' });

mutation('prepareMarket', {
  description: 'Assigns firms, bid limits and demand curves, and commits the outcome. For editors.',
  type: Version,
  canConflict: true,
  input: (t: InputBuilder) => ({ ...commitFields(t), setup: setup(t) }),
  resolve: (caller, input) => commitEdit(caller, input, setupEdit(input.setup)),
});

preview('previewMarketSetup', {
  description: 'What `prepareMarket` would change, with its warnings.',
  type: EditPreview,
  input: (t: InputBuilder) => ({ ...draftFields(t), setup: setup(t) }),
  resolve: (caller, input) => previewEdit(caller, input, setupEdit(input.setup)),
});
