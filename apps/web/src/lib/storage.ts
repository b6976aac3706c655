const PREFIX = 'stackelgrid:';

export const storageKey = (name: string) => PREFIX + name;

/** What `store` left under this name, unless the browser has withheld or damaged it. */
export function recall(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(storageKey(name)) ?? 'null');
  } catch {
    return null;
  }
}

/** `null` forgets the name. Returns false if the browser's storage is full or switched off. */
export function store(name: string, value: unknown): boolean {
  try {
    if (value === null) localStorage.removeItem(storageKey(name));
    else localStorage.setItem(storageKey(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
