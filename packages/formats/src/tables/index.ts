// What the web app may import: it does no I/O, and runs in a browser.
export { prepareMarket } from './prepare.ts';
