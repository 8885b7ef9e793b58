import { type Context, useContext } from 'react';

/** The value of a context that has no default, for a component that stands inside its provider. */
export function useProvided<Value>(context: Context<Value | null>): Value {
  const value = useContext(context);
  if (value === null) throw new Error('A component stands outside the provider that it needs.');
  return value;
}
