// Reading tables of text. This entry does no I/O, and also runs in a browser.
export {
  guardFormula,
  matchField,
  prepareMarket,
  readCell,
  splitRows,
  updateTable,
  type TableUpdate,
  type TableUpdateOptions,
} from '@stackelgrid/model';
