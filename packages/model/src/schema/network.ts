import * as z from 'zod';
import {
  about,
  BUS,
  id,
  idField,
  inServiceField,
  MW,
  nameField,
  nonNegative,
  number,
  PRICE,
  profileField,
  share,
} from './values.ts';

export const busSchema = z.strictObject({
  id: idField,
  name: nameField,
  x: number().optional().meta(about('X', 'Horizontal place on the diagram.')),
  y: number().optional().meta(about('Y', 'Vertical place on the diagram.')),
  zone: id().optional().meta(about('Zone', 'Results are also given by zone.')),
});

export const lineSchema = z.strictObject({
  id: idField,
  from: id().meta(about('From', 'The bus that a positive flow leaves.', BUS)),
  to: id().meta(about('To', 'The bus that a positive flow reaches.', BUS)),
  reactance: number()
    .optional()
    .meta(about('Reactance', 'Needed on an AC line. May be negative; 0 ties the two angles.', { unit: 'p.u.' })),
  maxFlow: number()
    .optional()
    .meta(about('Max flow', 'The highest flow. Default: no limit.', MW)),
  minFlow: number()
    .optional()
    .meta(about('Min flow', 'The lowest flow. Default: minus the highest.', MW)),
  phaseShift: number()
    .optional()
    .meta(about('Phase shift', 'Taken off the angle difference. Default: 0.', { unit: 'degrees' })),
  kind: z
    .enum(['ac', 'dc'])
    .optional()
    .meta(about('Kind', 'A dc line is a controllable link with no reactance. Default: ac.')),
  inService: inServiceField,
  emergencyFlow: nonNegative()
    .optional()
    .meta(about('Emergency flow', 'Its limit either way after an outage. Default: its usual limits.', MW)),
  contingency: z
    .boolean()
    .optional()
    .meta(about('Contingency', 'False exempts its outage from n-1 security. Default: true.')),
  efficiency: share()
    .optional()
    .meta(about('Efficiency', 'The share of its flow that a dc line delivers. Default: 1.')),
  flowCost: number()
    .optional()
    .meta(about('Flow cost', "The cost of a dc line's flow, which a negative flow earns. Default: 0.", PRICE)),
  maxFlowProfile: profileField('Max flow', 'all its limits'),
});

export const interfaceSchema = z.strictObject({
  id: idField,
  name: nameField,
  forward: z.array(id()).meta(about('Forward', 'The lines whose flows are added.', { refersTo: 'lines' })),
  reverse: z
    .array(id())
    .optional()
    .meta(about('Reverse', 'The lines whose flows are taken off.', { refersTo: 'lines' })),
  maxFlow: number().meta(about('Max flow', 'The highest sum.', MW)),
  minFlow: number()
    .optional()
    .meta(about('Min flow', 'The lowest sum. Default: minus the highest.', MW)),
  maxFlowProfile: profileField('Max flow', 'both its limits'),
});
