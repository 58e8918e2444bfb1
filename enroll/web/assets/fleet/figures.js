// The arithmetic of the fleet page.

import { standOut } from '../lib/tuning.js';

/** @import { Tally } from '../lib/types.js' */

/**
 * @typedef {{count: number, share: number, others: number | undefined, high: boolean}} Rate
 *   A share of one kiosk's verdicts, beside that of all the other kiosks together.
 * @typedef {{name: string, verdicts: number, meanWait: number, rejected: Rate, review: Rate, causes: Map<string, Rate>}} Kiosk
 */

/** @param {number[]} numbers */
export const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** @param {Record<string, number>[]} counts */
function merged(counts) {
  /** @type {Record<string, number>} */
  const all = {};
  for (const [key, n] of counts.flatMap(Object.entries)) all[key] = (all[key] ?? 0) + n;
  return all;
}

/** The log-likelihood of count in total at their own rate. @param {number} count @param {number} total */
function likelihood(count, total) {
  return sum([count, total - count].map((n) => n > 0 ? n * Math.log(n / total) : 0));
}

/**
 * The G-test keeps a kiosk with few applicants from standing out by bad luck, and the ratio one with many by a trifle.
 * @param {number} count @param {number} total @param {number} fleetCount @param {number} fleetTotal
 * @returns {Rate}
 */
export function rate(count, total, fleetCount, fleetTotal) {
  const [restCount, restTotal] = [fleetCount - count, fleetTotal - total];
  const share = count / total;
  const others = restTotal > 0 ? restCount / restTotal : undefined;
  const g = 2 * (likelihood(count, total) + likelihood(restCount, restTotal) - likelihood(fleetCount, fleetTotal));
  return { count, share, others, high: others !== undefined && share >= standOut.ratio * others && g >= standOut.g };
}

/** Kiosks come worst first, and causes commonest first. @param {Tally[]} tallies */
export function figuresOf(tallies) {
  const verdicts = merged(tallies.map((k) => k.verdicts));
  const causes = Object.entries(merged(tallies.map((k) => k.causes))).sort((a, b) => b[1] - a[1]);
  const total = sum(Object.values(verdicts));
  /** @type {Kiosk[]} */
  const kiosks = tallies.map((k) => {
    const own = sum(Object.values(k.verdicts));
    const of = (/** @type {string} */ status) => rate(k.verdicts[status] ?? 0, own, verdicts[status] ?? 0, total);
    return {
      name: k.kiosk, verdicts: own, meanWait: k.total_wait_ms / own, rejected: of('rejected'), review: of('review'),
      causes: new Map(causes.map(([code, n]) => [code, rate(k.causes[code] ?? 0, own, n, total)])),
    };
  });
  kiosks.sort((a, b) => Number(standsOut(b)) - Number(standsOut(a)) || b.rejected.share - a.rejected.share);
  const waits = Object.entries(merged(tallies.map((k) => k.waits_ms))).map(([bound, count]) => ({ bound: Number(bound), count })).sort((a, b) => a.bound - b.bound);
  return { total, verdicts, causes, kiosks, waits, meanWait: sum(tallies.map((k) => k.total_wait_ms)) / total };
}

/** @param {Kiosk} kiosk */
export function standsOut(kiosk) {
  return kiosk.rejected.high || [...kiosk.causes.values()].some((cause) => cause.high);
}

/** Returns the index of the bucket by whose end a share of the verdicts had come. @param {{count: number}[]} waits @param {number} share */
export function bucketAt(waits, share) {
  let left = share * sum(waits.map((w) => w.count));
  return waits.findIndex((w) => (left -= w.count) <= 0);
}
