import type { ClipboardEvent, KeyboardEvent } from 'react';

/** Ctrl+S, or ⌘S. What is being typed takes effect before the page's own handler sees the key. */
export const isSaveKey = ({ key, ctrlKey, metaKey, shiftKey }: KeyboardEvent | globalThis.KeyboardEvent) =>
  (ctrlKey || metaKey) && !shiftKey && key.toLowerCase() === 's';

/** Several pasted cells as a list, where a box of one line would run them together into one number. */
export function pastedCells(event: ClipboardEvent): string | undefined {
  const pasted = event.clipboardData.getData('text/plain').trim();
  if (!/[\t\r\n]/.test(pasted)) return undefined;
  event.preventDefault();
  return pasted.split(/[\t\r\n]+/).join('; ');
}
