// Sends a draft's attempts, and follows the enrollment until it can no longer change.

import { Problem, enrollmentPath, json, pause, persist, problemOf, sizeOf } from '../lib/api.js';
import { t } from '../lib/text.js';
import { decisionPoll, maxUploadBytes, verdictWait } from '../lib/tuning.js';
import { newStamp } from './draft.js';
import { isOver } from './progress.js';

/** @import { Attempt, Draft } from './draft.js' */

/** @param {Draft} draft */
export function send(draft) {
  draft.complaint = '';
  draft.change((state) => state.attempt ??= { key: newStamp(), content: draft.content() });
  draft.dispatchEvent(new Event('attempt'));
}

/** Runs until the draft ends or the token is refused. @param {Draft} draft */
export async function keepSending(draft) {
  while (!draft.signal.aborted) {
    const { attempt, report } = draft.state;
    try {
      if (attempt) await deliver(draft, attempt);
      else if (report && !isOver(draft)) await follow(draft, report.id);
      else await pause(Infinity, draft);
    } catch (error) {
      const { status, message } = problemOf(error);
      // With another token the attempt goes on under its key: an earlier try of it may have arrived.
      if (status === 401) return;
      draft.complaint = message;
      await draft.change((state) => state.attempt === attempt && delete state.attempt);
      await pause(decisionPoll);
    }
  }
}

/** Sends only what the server lacks. @param {Draft} draft @param {Attempt} attempt */
async function deliver(draft, { key, content }) {
  const { sent, report, discarded = [] } = draft.state;
  const body = new FormData();
  for (const [slot, value] of Object.entries(content)) {
    if (value !== sent[slot]) body.append(slot, slot === 'record' ? new Blob([value]) : draft.files.get(value) ?? new Blob(), slot);
  }
  // A server that refuses a body halfway looks just like a dropped connection.
  if (sizeOf(body) > maxUploadBytes) {
    throw new Problem(413, t(`Together the files are over ${maxUploadBytes >> 20} MiB. Replace the largest.`,
      `Juntos, os arquivos passam de ${maxUploadBytes >> 20} MiB. Substitua os maiores.`));
  }
  const remove = Object.keys(sent).filter((slot) => !(slot in content));
  const path = report ? `${enrollmentPath(report.id)}?remove=${remove}&discarded=${discarded}` : `/v1/enrollments?discarded=${discarded}`;
  const options = { method: report ? 'PATCH' : 'POST', body, headers: { 'Idempotency-Key': key }, signal: draft.signal };
  await draft.change(); // The key is on the shelf before the server can have seen it.
  const answer = await persist(() => json(path, options), draft.signal);
  draft.state.sent = content;
  delete draft.state.attempt;
  delete draft.state.discarded;
  await draft.receive(answer);
}

/** A reviewer or an admin may move an enrollment on at any time. @param {Draft} draft @param {string} id */
async function follow(draft, id) {
  const report = await persist(() => json(`${enrollmentPath(id)}?wait=${verdictWait}`, { signal: draft.signal }), draft.signal);
  if (JSON.stringify(report) !== JSON.stringify(draft.state.report)) await draft.receive(report);
  else if (!draft.state.attempt) await pause(decisionPoll, draft, 'attempt');
}
