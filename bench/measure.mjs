export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/**
 * Runs the contestants in turns, so that all meet the same noise, and gives each one's median time in milliseconds
 * with the median of its ratios to the first. A turn is `batch` runs, so that each pays for its own garbage.
 */
export async function interleave(contestants, { rounds, batch = 1, warmUp = Math.ceil(rounds / 4) }) {
  const names = Object.keys(contestants);
  const times = names.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const turn of names.keys()) {
      const index = (turn + round + warmUp) % names.length;
      const start = performance.now();
      for (let run = 0; run < batch; run++) await contestants[names[index]]();
      if (round >= 0) times[index].push((performance.now() - start) / batch);
    }
  }
  const ratioOf = (own) => median(own.map((time, round) => time / times[0][round]));
  return Object.fromEntries(
    names.map((name, index) => [name, { ms: median(times[index]), ratio: ratioOf(times[index]) }]),
  );
}
