import * as z from 'zod';
import { about, id, idField, LARGEST_NUMBER, number } from './values.ts';

export const periodSchema = z.strictObject({
  id: idField,
  hours: z
    .number()
    .positive()
    .max(LARGEST_NUMBER)
    .optional()
    .meta(about('Hours', 'Its length. Default: 1.', { unit: 'h' })),
});

export const outcomeSchema = z.strictObject({
  id: idField,
  probability: z.number().min(0).max(1).meta(about('Probability', 'Those of all outcomes sum to 1.')),
});

export const profileSchema = z.strictObject({
  id: idField,
  values: z.array(number()).meta(about('Values', 'One factor for each period.')),
  outcomes: z
    .record(id(), z.array(number()))
    .optional()
    .meta(about('Outcomes', 'Other values for the outcomes that differ, by outcome id.')),
});
