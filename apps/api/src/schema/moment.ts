import { z } from 'zod';

/** ISO 8601, within the years that PostgreSQL and its driver agree on. */
export const moment = z
  .union([z.iso.datetime({ offset: true }), z.iso.date()])
  .transform((text) => new Date(text))
  .refine((date) => date.getUTCFullYear() >= 1000 && date.getUTCFullYear() <= 9999);
