import { recall, remember } from './memory.js';

const asked = [recall('language') ?? '', ...navigator.languages].find((tag) => /^(pt|en)\b/i.test(tag));

export const language = asked?.toLowerCase().startsWith('en') ? 'en' : 'pt-BR';

/** Picks a text in the page's language. @param {string} en @param {string} pt */
export function t(en, pt) {
  return language === 'en' ? en : pt;
}

export function switchLanguage() {
  remember('language', t('pt-BR', 'en'), 'localStorage');
  location.reload();
}

/** @param {number} n @param {number} digits The most after the point. */
export function number(n, digits = 0) {
  return n.toLocaleString(language, { maximumFractionDigits: digits });
}

/** @param {number} share */
export function percent(share) {
  return share.toLocaleString(language, { style: 'percent', maximumFractionDigits: share < 0.1 ? 1 : 0 });
}

/** @param {number} ms */
export function duration(ms) {
  const seconds = ms / 1000;
  if (seconds < 60) return `${number(seconds, seconds < 1 ? 2 : 1)} s`;
  return seconds < 3600 ? `${number(seconds / 60)} min` : `${number(seconds / 3600, 1)} h`;
}

/** @param {string | undefined} timestamp */
export function moment(timestamp) {
  // Day before month in both languages, as on every Brazilian document.
  return timestamp ? new Date(timestamp).toLocaleString(t('en-GB', 'pt-BR'), { dateStyle: 'short', timeStyle: 'medium' }) : '';
}

/** Drops what does not count when names are compared: accents, case, spaces and punctuation. @param {string} text */
export function fold(text) {
  return text.normalize('NFD').toLowerCase().replace(/[^a-z0-9]/g, '');
}
