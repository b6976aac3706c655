import { InputError, parseScenario, type Scenario } from '@stackelgrid/model';

export function readJson(text: string): Scenario {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new InputError(`The file is not valid JSON: ${(error as Error).message}`);
  }
  return parseScenario(value);
}
