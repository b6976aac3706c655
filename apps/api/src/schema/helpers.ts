import { builder } from './builder.ts';

type Given<T> = { [Key in keyof T]: Exclude<T[Key], null> };

/** In most inputs an explicit `null` means the same as leaving the field out. */
export function given<T extends object>(input: T | null | undefined): Given<T> {
  return Object.fromEntries(Object.entries(input ?? {}).filter(([, value]) => value != null)) as Given<T>;
}

/** `interior-point` gives `INTERIOR_POINT`, and `maxOutput` gives `MAX_OUTPUT`. */
function constantCase(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|-/g, '_').toUpperCase();
}

/** An enum over the model's own words, each with its description. */
export function enumOf<Value extends string>(
  name: string,
  description: string,
  descriptions: Record<Value, string>,
  nameOf: (value: Value) => string = constantCase,
) {
  const values = (Object.keys(descriptions) as Value[]).map((value) => [
    nameOf(value),
    { value, description: descriptions[value] },
  ]);
  return builder.enumType(name, {
    description,
    values: Object.fromEntries(values) as Record<string, { value: Value }>,
  });
}
