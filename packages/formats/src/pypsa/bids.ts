import { InputError, quote, type Scenario, type Snapshot } from '@stackelgrid/model';
import * as z from 'zod';

const period = z.string().nullish();
const runBidsSchema = z.object({
  bids: z.array(
    z.object({ generatorId: z.string(), period, bid: z.number().nullish(), offered: z.number().nullish() }),
  ),
  storageBids: z
    .array(
      z.object({ storageId: z.string(), period, dischargeBid: z.number().nullish(), chargeBid: z.number().nullish() }),
    )
    .nullish(),
});

/** The choices of a leader's or a Nash result, which may be given whole. */
export type RunBids = Partial<z.infer<typeof runBidsSchema>>;

/** Takes the bids from a result that was saved as JSON. */
export function readRunBids(text: string): RunBids {
  try {
    return runBidsSchema.parse(JSON.parse(text));
  } catch {
    throw new InputError('The file has no bids. Give the JSON result of a leader or Nash run that found some.');
  }
}

/** Looks up an element's choice for a period: its own for that period, or else the one that serves all. */
function choicesOf<Choice extends { period?: string | null }>(
  choices: readonly Choice[],
  idOf: (choice: Choice) => string,
  known: { noun: string; elements?: readonly { id: string }[]; periods?: readonly { id: string }[] },
) {
  const byElement = new Map(known.elements?.map(({ id }) => [id, new Map<string | null, Choice>()]));
  const periods = new Set(known.periods?.map(({ id }) => id));
  for (const choice of choices) {
    const [own, period] = [byElement.get(idOf(choice)), choice.period ?? null];
    if (!own || (period !== null && !periods.has(period))) {
      const missing = own ? `period ${quote(period ?? '')}` : `${known.noun} ${quote(idOf(choice))}`;
      throw new InputError(
        `The bids name ${missing}, which the scenario lacks. Give the scenario that the run was made on.`,
      );
    }
    own.set(period, choice);
  }
  return (id: string, period: string | null) => byElement.get(id)?.get(period) ?? byElement.get(id)?.get(null);
}

/** Gives a function that puts the run's choices for a period into its snapshot. */
export function biddingOf({ generators, storage, periods }: Scenario, { bids, storageBids }: RunBids) {
  const bidOf = choicesOf(bids ?? [], (bid) => bid.generatorId, { noun: 'generator', elements: generators, periods });
  const storageBidOf = choicesOf(storageBids ?? [], (bid) => bid.storageId, {
    noun: 'store',
    elements: storage,
    periods,
  });
  return (snapshot: Snapshot, period: string | null): Snapshot => ({
    ...snapshot,
    generators: snapshot.generators.map((generator) => {
      const choice = bidOf(generator.id, period);
      if (!choice) return generator;
      const { maxOutput, minOutput = 0 } = generator;
      const offered = choice.offered ?? undefined;
      const capped = offered === undefined ? maxOutput : Math.max(minOutput, Math.min(offered, maxOutput ?? Infinity));
      return { ...generator, bid: choice.bid ?? generator.bid, maxOutput: capped };
    }),
    storage: snapshot.storage?.map((store) => {
      const choice = storageBidOf(store.id, period);
      return {
        ...store,
        dischargeBid: choice?.dischargeBid ?? store.dischargeBid,
        chargeBid: choice?.chargeBid ?? store.chargeBid,
      };
    }),
  });
}
