import { useRef, useState } from 'react';
import { report } from '../api/mutations.ts';

/**
 * For an action whose success takes its control off the page. Until then it stays busy, so that a second click does
 * nothing. A failure is reported, and frees it.
 */
export function useOnce<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>) {
  const [busy, setBusy] = useState(false);
  const taken = useRef(false);
  function run(...args: Args): void {
    if (taken.current) return;
    taken.current = true;
    setBusy(true);
    action(...args).catch((error: unknown) => {
      taken.current = false;
      setBusy(false);
      report(error);
    });
  }
  return { busy, run };
}
