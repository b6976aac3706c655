/** Makes a value when it is first wanted. `Intl`'s formats take tens of milliseconds to make, and few pages need them. */
export function once<Value extends object>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}
