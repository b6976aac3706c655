/** Within a scenario's own texts these quotes would be escaped. */
export const looksLikePandapower = (text: string) => /"_class": ?"pandapowerNet"/.test(text);
