import type { StudyResult, StudyRow } from '@stackelgrid/model';

const MEASURES = [
  { name: 'profit', title: 'Profit', unit: '$/h' },
  { name: 'meanPrice', title: 'Mean price', unit: '$/MWh' },
  { name: 'lowestPrice', title: 'Lowest price', unit: '$/MWh' },
  { name: 'highestPrice', title: 'Highest price', unit: '$/MWh' },
  { name: 'demand', title: 'Demand', unit: 'MW' },
  { name: 'consumerPayment', title: 'Consumers pay', unit: '$/h' },
  { name: 'congestionRent', title: 'Congestion rent', unit: '$/h' },
  { name: 'welfareLoss', title: 'Welfare lost', unit: '$/h' },
] as const satisfies { name: keyof StudyRow; title: string; unit: string }[];
export type Measure = (typeof MEASURES)[number];

/** The figures that some point of the study has. */
export const measuresOf = ({ rows }: StudyResult) =>
  MEASURES.filter(({ name }) => rows.some((row) => row[name] !== null));
