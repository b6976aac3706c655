export const X = (globalThis as unknown as { X: Record<string, number> }).X ?? {};
