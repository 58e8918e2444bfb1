// Everything in a draft is checked as soon as it changes, one request at a time.

import { Problem, json, pause, persist, problemOf, turns } from '../lib/api.js';
import { language } from '../lib/text.js';
import { checkDelay } from '../lib/tuning.js';
import { pictureOf } from './draft.js';
import { isBusy, isOver } from './progress.js';

/** @import { Draft } from './draft.js' */
/** @import { Result } from '../lib/types.js' */

const inTurn = turns(1);

/** @param {Draft} draft @param {string} query @param {Blob | string} body @returns {Promise<Result>} */
export function check(draft, query, body) {
  return inTurn(() => json(`/v1/checks/${query}`, { method: 'POST', body, signal: draft.signal }));
}

/** Holds all that a slot's check depends on besides the file, so that a change in any of it asks for another. @param {Draft} draft @param {string} slot */
export function queryFor(draft, slot) {
  const kind = slot.split('-')[0];
  const query = new URLSearchParams({ lang: language });
  const born = draft.recordCheck?.birthDate;
  if (born && kind !== 'signature') query.set('age', String(ageOf(born)));
  if (kind === 'face') query.set('exceptions', draft.state.exceptions.join());
  return `${kind}?${query}`;
}

/** As on the server, a partial date gives the youngest age that it allows. @param {string} isoDate */
function ageOf(isoDate) {
  const [year, month = 12, day = 31] = isoDate.split('-').map(Number);
  const today = new Date();
  const beforeBirthday = (today.getMonth() + 1 - month || today.getDate() - day) < 0;
  return Math.max(0, today.getFullYear() - year - Number(beforeBirthday));
}

/** Whether asking again about the same thing is useless. @param {Problem} problem */
const blamesContent = (problem) => !problem.passing && problem.status !== 401;

/** Brings draft.recordCheck up to date, or throws a Problem that is not the record's. @param {Draft} draft */
export async function checkRecord(draft) {
  const text = draft.content().record;
  if (draft.recordCheck?.text === text) return;
  const { findings, record } = await check(draft, 'record', text).catch((error) => {
    const problem = problemOf(error);
    if (!blamesContent(problem)) throw problem;
    return { record: undefined, findings: [{ code: 'record', severity: /** @type {const} */ ('warning'), subject: 'record', message: problem.message, advice: '' }] };
  });
  await draft.change(() => draft.recordCheck = { text, findings, birthDate: record?.birth_date });
}

/** @param {Draft} draft @param {string} slot */
async function checkCapture(draft, slot) {
  const capture = draft.state.captures[slot];
  const query = queryFor(draft, slot);
  try {
    // The server's picture also stands for files that no browser shows, such as WSQ.
    const { findings, picture } = await check(draft, `${query}&annotate=true`, draft.files.get(capture.stamp) ?? '');
    if (picture) draft.files.set(pictureOf(capture.stamp), new Blob([Uint8Array.from(atob(picture), (c) => c.charCodeAt(0))]));
    capture.check = { query, findings };
  } catch (error) {
    const problem = problemOf(error);
    if (!blamesContent(problem)) throw problem;
    const { status, message } = problem;
    capture.check = status === 413
      ? { query, findings: [{ code: 'file.too_large', severity: 'error', subject: slot, message, advice: '' }] }
      : { query, findings: [], failure: message };
  }
  await draft.change();
}

/** @param {Draft} draft @returns {Promise<boolean>} Whether there was anything to check. */
async function checkNext(draft) {
  if (draft.signal.aborted || isBusy(draft) || isOver(draft)) return false;
  if (draft.recordCheck?.text !== draft.content().record) {
    await checkRecord(draft);
    return true;
  }
  const due = Object.entries(draft.state.captures).find(([slot, c]) => draft.files.has(c.stamp) && c.check?.query !== queryFor(draft, slot));
  if (due) await checkCapture(draft, due[0]);
  return due !== undefined;
}

/** Runs until the draft ends or the token is refused. @param {Draft} draft */
export async function keepChecking(draft) {
  while (!draft.signal.aborted) {
    const changed = pause(Infinity, draft);
    const checked = await persist(() => checkNext(draft), draft.signal).catch(problemOf);
    if (checked instanceof Problem) return;
    if (!checked) await changed;
    if (!checked || draft.recordCheck?.text !== draft.content().record) await pause(checkDelay);
  }
}
