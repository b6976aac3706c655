import { InputError, quote } from '../errors.ts';
import type { Scenario } from '../scenario.ts';
import type { BidLimits } from './request.ts';
import { assetFinder, unknownElement, withAssets } from './select.ts';

/** Sets the range of strategic bids: for the generators and stores named, for a firm's, or with neither for all. */
export function setBidLimits(scenario: Scenario, { firm, generators: names, minBid, maxBid }: BidLimits): Scenario {
  if (minBid === undefined && maxBid === undefined) throw new InputError('Bid limits need a minBid, a maxBid or both.');
  if (minBid !== undefined && maxBid !== undefined && minBid > maxBid) {
    throw new InputError(`The lowest bid (${minBid}) is above the highest (${maxBid}). Put them in order.`);
  }
  if (firm !== undefined && !scenario.firms.some(({ id }) => id === firm))
    throw unknownElement('firm', firm, scenario.firms);
  const named = names?.flatMap(assetFinder(scenario).named) ?? [...scenario.generators, ...(scenario.storage ?? [])];
  const chosen = new Set(named.filter((asset) => firm === undefined || asset.firm === firm));
  if (chosen.size === 0) {
    const whose = firm === undefined ? '' : ` of firm ${quote(firm)}`;
    throw new InputError(`The bid limits apply to no generator${whose}. Assign or name some.`);
  }
  const limits = { ...(minBid !== undefined && { minBid }), ...(maxBid !== undefined && { maxBid }) };
  return withAssets(scenario, (asset) => (chosen.has(asset) ? limits : undefined));
}
