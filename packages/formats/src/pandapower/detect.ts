/** pandapower's `to_json` names the class before anything else but its module. */
export const looksLikePandapower = (text: string) =>
  /^\s*\{[^{]*"_class"\s*:\s*"pandapowerNet"/.test(text.slice(0, 1000));
