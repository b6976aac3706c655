import { createContext, use } from 'react';

/** A context that must be provided, and the hook that reads it. */
export function requiredContext<Value>(name: string) {
  const Context = createContext<Value | null>(null);
  function useValue(): Value {
    const value = use(Context);
    if (value === null) throw new Error(`No ${name} is provided here.`);
    return value;
  }
  return [Context, useValue] as const;
}
