import { findChromium } from '../support/chromium.ts';

/** Chromium builds these pages for the address bar of each new window, which takes over a second of CPU. */
const ADDRESS_BAR = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup'];
/** The flag replaces Playwright's own, so it names again what would call other hosts, or hold back input. */
const UNWANTED = [
  'AimEnabled',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];

export const launchOptions = {
  executablePath: findChromium(),
  args: [`--disable-features=${[...ADDRESS_BAR, ...UNWANTED].join()}`],
};
