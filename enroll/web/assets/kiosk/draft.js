import { fingerSlot, positions } from '../lib/names.js';
import { recordIn, recordOf, valuesOf } from '../lib/record.js';

/** @import { Finding, Report } from '../lib/types.js' */
/** @import { Shelf } from './shelf.js' */

/**
 * @typedef {object} Capture
 * @property {string} stamp Tells this try from every other, and names its file on the shelf.
 * @property {boolean} [drawn] It came from the signature pad.
 * @property {{query: string, findings: Finding[], failure?: string}} [check]
 *
 * @typedef {object} Attempt One request, repeated unchanged until the server answers it.
 * @property {string} key Its Idempotency-Key.
 * @property {Record<string, string>} content What the enrollment will hold, as in State.sent.
 *
 * @typedef {object} State
 * @property {1} version
 * @property {string} step
 * @property {import('../lib/record-fields.js').Values} values
 * @property {Record<string, string>} codes XX or UP, by slot.
 * @property {string} noSignature The reason's code, or nothing.
 * @property {string[]} exceptions
 * @property {Record<string, Capture>} captures
 * @property {Record<string, string>} sent What the server holds: each capture's stamp, and the record's text.
 * @property {string[]} [discarded] The codes of failed tries that were never sent, for the fleet's figures.
 * @property {Attempt} [attempt]
 * @property {Report} [report]
 */

const stateKey = 'state';

/** An enrollment with one of these can no longer change. */
export const finalStatuses = ['accepted', 'handed_off', 'erased'];

/** @returns {State} */
function blank() {
  return { version: 1, step: 'record', values: { nationality: 'BRA' }, codes: {}, noSignature: '', exceptions: [], captures: {}, sent: {} };
}

export function newStamp() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The name of the picture that the server drew of a capture. @param {string} stamp */
export const pictureOf = (stamp) => `${stamp} picture`;

/** One applicant's enrollment, kept on the shelf after every change. It fires "change", and "attempt" when one begins. */
export class Draft extends EventTarget {
  #shelf;
  #life = new AbortController();
  /** @type {Set<string>} The files that the shelf has. */
  #shelved;
  /** @type {{text: string, findings: Finding[], birthDate?: string} | undefined} The last check of the record. */
  recordCheck;
  /** Whether the form shows its faults even in fields that nobody has been in. */
  showAllFaults = false;
  /** Why the last attempt did not go through. */
  complaint = '';

  /** @param {Shelf} shelf @param {Map<string, any>} stored What the shelf held. */
  constructor(shelf, stored = new Map()) {
    super();
    this.#shelf = shelf;
    /** @type {State} */
    this.state = stored.get(stateKey) ?? blank();
    stored.delete(stateKey);
    /** @type {Map<string, Blob>} */
    this.files = stored;
    this.#shelved = new Set(stored.keys());
  }

  /** Aborts when the applicant is done. */
  get signal() {
    return this.#life.signal;
  }

  /** @param {(state: State) => unknown} [edit] */
  async change(edit) {
    if (this.signal.aborted) return;
    edit?.(this.state);
    const saved = this.#save();
    this.dispatchEvent(new Event('change'));
    await saved;
  }

  /** Writes the state with the files that it gained, and without those that it lost. */
  async #save() {
    const { captures, attempt } = this.state;
    const wanted = new Set([...Object.values(captures).flatMap(({ stamp }) => [stamp, pictureOf(stamp)]), ...Object.values(attempt?.content ?? {})]);
    /** @type {Map<string, unknown>} */
    const entries = new Map([[stateKey, this.state]]);
    for (const name of new Set([...this.files.keys(), ...this.#shelved])) {
      if (!wanted.has(name)) this.files.delete(name);
      if (this.files.has(name) !== this.#shelved.has(name)) entries.set(name, this.files.get(name));
    }
    this.#shelved = new Set(this.files.keys());
    if (await this.#shelf.write(entries)) return;
    // The next save tries them again.
    for (const [name, value] of entries) {
      if (value) this.#shelved.delete(name);
      else this.#shelved.add(name);
    }
  }

  /** @param {string} slot @param {Blob} file */
  capture(slot, file, drawn = false) {
    const stamp = newStamp();
    this.files.set(stamp, file);
    this.#noteDiscarded(slot);
    return this.change((state) => state.captures[slot] = { stamp, drawn });
  }

  /** @param {string} slot */
  discard(slot) {
    this.#noteDiscarded(slot);
    return this.change((state) => delete state.captures[slot]);
  }

  /** @param {string} slot */
  #noteDiscarded(slot) {
    const { captures, sent, discarded = [] } = this.state;
    const old = captures[slot];
    if (!old?.check || old.stamp === sent[slot]) return;
    const codes = old.check.findings.filter((f) => f.severity !== 'warning').map((f) => f.code);
    this.state.discarded = [...new Set([...discarded, ...codes])];
  }

  /** Whether a slot is left out on purpose. What was captured for it stays in the draft, in case that was a slip. @param {string} slot */
  excused(slot) {
    return this.state.codes[slot] === 'UP' || (slot === 'signature' && this.state.noSignature !== '');
  }

  /** What the enrollment should hold, in the form of State.sent. @returns {Record<string, string>} */
  content() {
    const { values, codes, noSignature, exceptions, captures } = this.state;
    const stamps = Object.fromEntries(Object.entries(captures).filter(([slot]) => !this.excused(slot)).map(([slot, c]) => [slot, c.stamp]));
    const record = JSON.stringify({
      ...recordOf(values),
      has_fingerprints: Object.keys(stamps).some((slot) => slot.startsWith('finger-')),
      unavailable_fingers: positions.filter((p) => codes[fingerSlot(p)]).map((p) => p + codes[fingerSlot(p)]),
      no_signature_reason: noSignature || undefined,
      face_exceptions: exceptions,
    });
    return { record, ...stamps };
  }

  /** Takes a report. Once the enrollment can no longer change, only its ID and status are kept. @param {Report} report */
  receive(report) {
    if (!finalStatuses.includes(report.status)) return this.change((state) => state.report = report);
    const { id, revision, status } = report;
    this.recordCheck = undefined;
    this.complaint = '';
    this.state = { ...blank(), step: 'verdict', report: { id, revision, status, findings: [], retake: [], captures: {} } };
    return this.change();
  }

  /** Goes on from an enrollment that the server has. Its files stay there. @param {Report} report */
  resume(report) {
    const record = recordIn(report);
    const state = this.state;
    state.step = 'verdict';
    state.values = { ...state.values, ...valuesOf(record) };
    state.noSignature = String(record.no_signature_reason ?? '');
    state.exceptions = record.face_exceptions ?? [];
    for (const code of record.unavailable_fingers ?? []) state.codes[fingerSlot(parseInt(code))] = code.slice(-2);
    for (const slot of Object.keys(report.captures)) {
      if (slot !== 'record') state.captures[slot] = { stamp: state.sent[slot] = newStamp() };
    }
    state.sent.record = this.content().record;
    return this.receive(report);
  }

  /** Ends the draft, and leaves nothing of the applicant on the device. */
  wipe() {
    this.#life.abort();
    this.dispatchEvent(new Event('change'));
    return this.#shelf.clear();
  }
}
