import { blob, enrollmentPath, persist, problemOf, turns } from '../lib/api.js';
import { fill, h, image } from '../lib/dom.js';
import { slotName } from '../lib/names.js';
import { t } from '../lib/text.js';
import { picturesAtOnce } from '../lib/tuning.js';

/** @import { Report } from '../lib/types.js' */

/** Fetches the pictures of one visit to a dossier. Each fetch is audited, so a picture is fetched once, and only when it comes into view. */
export class Pictures {
  #signal;
  #inTurn = turns(picturesAtOnce);
  /** @type {Map<string, Promise<Blob>>} */
  #fetched = new Map();

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.#signal = signal;
  }

  /** @param {Report} report @param {string} slot @param {string} view annotated or delivered. */
  frame(report, slot, view) {
    const element = h('span', { class: `frame ${slot.split('-')[0]}-picture` }, image([], t('Loading…', 'Carregando…')));
    const observer = new IntersectionObserver(async (entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      fill(element, await this.#fetch(report, slot, view).then((file) => image([file], slotName(slot)), (error) => image([], problemOf(error).message)));
    });
    observer.observe(element);
    return element;
  }

  /** @param {Report} report @param {string} slot @param {string} view */
  #fetch(report, slot, view) {
    const path = `${enrollmentPath(report.id)}/captures/${slot}?view=${view}`;
    const key = `${path} ${report.revision}`;
    const signal = this.#signal;
    const file = this.#fetched.get(key) ?? this.#inTurn(() => persist(() => blob(path, { signal }), signal));
    this.#fetched.set(key, file);
    return file;
  }
}
