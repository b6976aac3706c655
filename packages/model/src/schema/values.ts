import * as z from 'zod';

/** Past this size, doubles cannot hold a market's MW and prices to the precision that results claim. */
export const LARGEST_NUMBER = 1e12;

// PostgreSQL, workbooks and terminals cannot hold a NUL or half of a surrogate pair.
const storable = /^[^\0\p{Surrogate}]*$/u;

export const text = (longest: number) => z.string().max(longest).regex(storable);
export const id = () => text(200).min(1);
export const number = () => z.number().min(-LARGEST_NUMBER).max(LARGEST_NUMBER);
export const nonNegative = () => z.number().min(0).max(LARGEST_NUMBER);
export const share = () => z.number().positive().max(1);

/** The lists whose ids a field can hold. */
export type ReferredList = 'buses' | 'firms' | 'lines' | 'generators' | 'profiles';

/** What tables, workbooks, the API and the JSON Schema say of a field. */
export function about(title: string, description: string, more: { unit?: string; refersTo?: ReferredList } = {}) {
  return { title, description, ...more };
}

export const MW = { unit: 'MW' };
export const MWH = { unit: 'MWh' };
export const PRICE = { unit: '$/MWh' };
export const SLOPE = { unit: '$/MWh per MW' };
export const BUS = { refersTo: 'buses' } as const;
export const FIRM = { refersTo: 'firms' } as const;

export const idField = id().meta(about('Id', 'Unique within its list.'));
export const nameField = text(1000).optional().meta(about('Name', 'A name for people.'));
export const carrierField = text(200).optional().meta(about('Carrier', 'Its fuel or technology. A label only.'));
export const inServiceField = z.boolean().optional().meta(about('In service', 'False leaves it out. Default: true.'));

/** The companion of a field that varies by period and outcome. */
export function profileField(title: string, scaled = `its ${title.toLowerCase()}`) {
  return id()
    .optional()
    .meta(about(`${title} profile`, `The profile that multiplies ${scaled}.`, { refersTo: 'profiles' }));
}
