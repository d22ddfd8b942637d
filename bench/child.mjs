// One case in a process of its own, for cold starts and peak memory: child.mjs CONTESTANT CASE ORIGIN JSON
const [contestant, name, origin, input] = process.argv.slice(2);
const cases = (await import(`./${contestant}.mjs`))[contestant](origin);
await cases[name](JSON.parse(input));
process.stdout.write(JSON.stringify({ ms: performance.now(), peakMiB: process.resourceUsage().maxRSS / 1024 }), () =>
  process.exit(),
);
