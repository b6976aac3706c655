import * as z from 'zod';
import { about, BUS, FIRM, id, idField, MW, nameField, number, PRICE, profileField } from './values.ts';

export const firmSchema = z.strictObject({ id: idField, name: nameField });

export const contractSchema = z.strictObject({
  id: idField,
  firm: id().meta(about('Firm', 'The firm that holds it.', FIRM)),
  kind: z.enum(['forward', 'right']).meta(about('Kind', 'A forward sale, or a transmission right.')),
  quantity: number().meta(about('Quantity', 'Negative for the opposite position.', MW)),
  bus: id()
    .optional()
    .meta(about('Bus', 'The bus whose price settles a forward.', BUS)),
  price: number()
    .optional()
    .meta(about('Price', 'The price that a forward fixes.', PRICE)),
  from: id()
    .optional()
    .meta(about('From', 'The bus whose price the holder of a right pays.', BUS)),
  to: id()
    .optional()
    .meta(about('To', 'The bus whose price the holder of a right is paid.', BUS)),
  quantityProfile: profileField('Quantity'),
});
