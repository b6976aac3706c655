/** What a workbook says of the version that it was downloaded from. */
export const originOf = ({ id, number }: { id: string; number: number }) => `Version ${number} (${id})`;

export const idInOrigin = (origin: string | undefined) => /\(([\da-f-]{36})\)/.exec(origin ?? '')?.[1];
