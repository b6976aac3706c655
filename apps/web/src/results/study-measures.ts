import { hasHorizon, moneyUnit, type Scenario, type StudyResult, type StudyRow } from '@stackelgrid/model';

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

export interface Measure {
  name: (typeof MEASURES)[number]['name'];
  title: string;
  unit: string;
}

/** The figures that some point of the study has. Over a horizon, money is a total and MW a mean. */
export function measuresOf(scenario: Scenario, { rows }: StudyResult): Measure[] {
  return MEASURES.filter(({ name }) => rows.some((row) => row[name] !== null)).map(({ name, title, unit }) => ({
    name,
    title: unit === 'MW' && hasHorizon(scenario) ? `Mean ${title.toLowerCase()}` : title,
    unit: unit === '$/h' ? moneyUnit(scenario) : unit,
  }));
}
