// Loaded into each process that is measured, with --expose-gc.
process.on('SIGUSR2', () => {
  globalThis.gc();
  console.log(`Collected ${process.memoryUsage().heapUsed}`);
});
