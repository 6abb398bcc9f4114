// The same problems for Headroom and for the tools that a course would use, and the check of their answers.
import assert from "node:assert/strict";

/** @param {number} count @param {(row: number) => number} value */
const series = (count, value) => Array.from({ length: count }, (_, index) => value(index + 1));

/** @param {string} name @param {number[]} values */
const column = (name, values) => values.map((value, index) => `&${name}${index + 1}=${value}`).join("");

/** @param {string} name @param {number} count */
const numbered = (name, count) => series(count, (row) => row).map((row) => name + row);

/** @param {number} customers @param {number} stations @param {number} mostServers */
function closedNetwork(customers, stations, mostServers) {
  const servers = series(stations, (row) => 1 + (row % mostServers));
  const service = series(stations, (row) => (1 + (row % 7)) / 100);
  const visits = series(stations, (row) => 1 + (row % 4));
  const think = 5;
  const columns = column("service", service) + column("servers", servers) + column("visits", visits);
  return {
    name: `Closed network: ${customers} customers, ${stations} stations of up to ${mostServers}`.replace(
      /up to 1$/,
      "one",
    ),
    tool: "`qncsmva`",
    link: `closed-network?customers=${customers}&think=${think}${columns}`,
    outputs: ["throughput", ...numbered("in_system", stations)],
    problem: { solver: "closed", customers, think, service, servers, visits },
  };
}

/** @param {number} states */
function markovChain(states) {
  const rates = series(states, (row) => row).map((from) =>
    series(states, (to) => (from === to ? 0 : (3 * from + 7 * to * to) % 5)),
  );
  return {
    name: `Markov chain of ${states} states`,
    tool: "`ctmc` and `ctmcfpt`",
    link: `markov-chain?matrix=${rates.join(";")}&t=0.02`,
    outputs: [...numbered("p", states), ...numbered("pt", states), ...numbered("hit", states).slice(1)],
    problem: { solver: "chain", rates, t: 0.02 },
  };
}

const largeChain = markovChain(100);

export const OCTAVE_CASES = [
  closedNetwork(100, 10, 3),
  closedNetwork(1000, 10, 1),
  markovChain(10),
  largeChain,
  {
    ...largeChain,
    name: "The same, where Octave gives the long run only",
    tool: "`ctmc`",
    outputs: numbered("p", 100),
    problem: { ...largeChain.problem, solver: "longRun" },
  },
];

/** The network that peers.py gives to Ciw. */
export const NETWORK =
  "open-network?arrivals1=2&service1=0.3&service2=1&servers2=2&service3=0.4&routing=0,0.6,0.3;0,0,0.5;0.2,0,0&sim=1";

/** @typedef {{ outputs: Record<string, number>, simulation: Record<string, { mean: number }> }} Report */

/**
 * The largest relative difference between Octave's answers and ours, which must be small.
 * @param {string[]} outputs @param {number[]} answers @param {Report} report
 */
export function differenceFromOctave(outputs, answers, report) {
  assert.equal(answers.length, outputs.length);
  const largest = Math.max(...outputs.map((name, index) => Math.abs(answers[index] / report.outputs[name] - 1)));
  assert.ok(largest < 1e-6, `Octave differs by ${largest} in one of ${outputs}`);
  return largest;
}

/**
 * The same for the mean stay at each station, where chance allows four standard errors.
 * @param {{ mean: number, error: number }[]} stays @param {Report} report
 */
export function differenceFromCiw(stays, report) {
  const differences = stays.map(({ mean, error }, index) => {
    const ours = report.simulation[`sojourn${index + 1}`].mean;
    assert.ok(Math.abs(mean - ours) < 4 * error, `Ciw gives ${mean} ± ${error} at station ${index + 1}, not ${ours}`);
    return Math.abs(mean / ours - 1);
  });
  return Math.max(...differences);
}
