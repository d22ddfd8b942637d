// One contestant's process: contestant.mjs FILE EXPORT ARGUMENTS. The export gives the function that is timed.
const [file, name, args] = process.argv.slice(2);
const run = await (await import(`./${file}.mjs`))[name](...JSON.parse(args));

process.on("disconnect", () => process.exit());
process.on("message", async (batch) => {
  const start = performance.now();
  for (let count = 0; count < batch; count++) await run();
  const sinceStart = performance.now();
  process.send({ ms: (sinceStart - start) / batch, sinceStart, peakMiB: process.resourceUsage().maxRSS / 1024 });
});
process.send("ready");
