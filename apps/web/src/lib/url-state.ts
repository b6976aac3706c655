import { useSearchParams } from 'next/navigation';
import { useCallback, useMemo, useState } from 'react';
import { elementKey, parseElementKey, type ElementRef } from './elements.ts';

/** Changes the address without a request or a history entry, so that a copied link shows the same view. */
export function setParams(values: Record<string, string | null>): void {
  const url = new URL(location.href);
  for (const [name, value] of Object.entries(values)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  history.replaceState(null, '', url);
}

export function useParam(name: string): [string | null, (value: string | null) => void] {
  return [useSearchParams().get(name), useCallback((value) => setParams({ [name]: value }), [name])];
}

/** For a text box, which cannot wait for the address to change between two keys. */
export function useTypedParam(name: string): [string, (value: string) => void] {
  const [initial, setParam] = useParam(name);
  const [text, setText] = useState(initial ?? '');
  function type(value: string): void {
    setText(value);
    setParam(value);
  }
  return [text, type];
}

interface Selection {
  selected: ElementRef | null;
  select(element: ElementRef | null): void;
}

/** The one selection that diagram, tables and inspector share. */
export function useSelection(): Selection {
  const [key] = useParam('select');
  return useMemo(() => ({ selected: parseElementKey(key), select }), [key]);
}

function select(element: ElementRef | null): void {
  setParams({ select: element && elementKey(element), ...(element && { table: element.list }) });
}
