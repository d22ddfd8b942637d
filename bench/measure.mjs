import { fork } from "node:child_process";

export const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1];

/** Starts a contestant in a new process. `turn(batch)` has it run that many times, and gives its figures. */
async function start([file, name, ...args]) {
  const child = fork(new URL("contestant.mjs", import.meta.url), [file, name, JSON.stringify(args)]);
  const answer = () =>
    new Promise((resolve, reject) => {
      const died = () => reject(new Error(`The contestant ${name} of ${file} has ended.`));
      child.once("exit", died).once("message", (message) => {
        child.off("exit", died);
        resolve(message);
      });
    });
  await answer();
  return {
    turn(batch) {
      child.send(batch);
      return answer();
    },
    stop: () => new Promise((resolve) => child.once("exit", resolve).disconnect()),
  };
}

/** Each contestant's median, and the median of its ratios to the first in the same round. */
function summary(names, figures) {
  const ratioOf = (own) => median(own.map((figure, round) => figure / figures[0][round]));
  return Object.fromEntries(
    names.map((name, index) => [name, { value: median(figures[index]), ratio: ratioOf(figures[index]) }]),
  );
}

/** The contestants' positions, beginning with another in each round. */
const inTurns = (names, round) => names.map((_, turn) => (turn + round) % names.length);

/**
 * Gives each contestant, as `[file, export, ...arguments]`, a process of its own, so that none runs on code that
 * another has warmed. They take turns, so that all meet the same noise. A turn is `batch` runs, unless `batches` has
 * another number for the contestant.
 */
export async function race(contestants, { rounds, batch = 1, warmUp = Math.ceil(rounds / 4), batches = {} }) {
  const names = Object.keys(contestants);
  const processes = await Promise.all(Object.values(contestants).map(start));
  const times = names.map(() => []);
  for (let round = 0; round < warmUp + rounds; round++) {
    for (const index of inTurns(names, round)) {
      const { ms } = await processes[index].turn(batches[names[index]] ?? batch);
      if (round >= warmUp) times[index].push(ms);
    }
  }
  await Promise.all(processes.map(({ stop }) => stop()));
  return summary(names, times);
}

/** As `race`, with a new process for each single run. `figure` is `ms`, `sinceStart` or `peakMiB`. */
export async function raceCold(contestants, figure, rounds) {
  const names = Object.keys(contestants);
  const figures = names.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const index of inTurns(names, round)) {
      const { turn, stop } = await start(contestants[names[index]]);
      figures[index].push((await turn(1))[figure]);
      await stop();
    }
  }
  return summary(names, figures);
}
