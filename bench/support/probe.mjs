// Loaded into a server, to tell the load process what it has used.
process.on('message', (wish) => {
  if (wish === 'collect') globalThis.gc();
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed, external } = process.memoryUsage();
  process.send({ cpu: user + system, rss, held: heapUsed + external });
});
process.on('disconnect', () => process.exit());
