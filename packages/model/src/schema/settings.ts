import * as z from 'zod';
import { about, LARGEST_NUMBER, nonNegative, number, PRICE, text } from './values.ts';

export const settingsSchema = z.strictObject({
  name: text(1000).min(1).meta(about('Name', 'The name of the scenario.')),
  description: text(100_000).optional().meta(about('Description', 'What it shows, and where its figures come from.')),
  baseMva: z
    .number()
    .positive()
    .max(LARGEST_NUMBER)
    .optional()
    .meta(about('Base power', 'The base of per-unit reactances. Default: 100.', { unit: 'MVA' })),
  priceCap: number()
    .optional()
    .meta(about('Price cap', 'Fixed demand may be shed at this price.', PRICE)),
  security: z
    .enum(['none', 'n-1'])
    .optional()
    .meta(about('Security', 'Under n-1, flows stay within limits after the loss of any one AC line. Default: none.')),
  maxMarkup: nonNegative()
    .optional()
    .meta(about('Max markup', "The most that a generator's bid may exceed its cost; 0.1 is 10 %. Default: no limit.")),
});
