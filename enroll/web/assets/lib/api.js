import { language, t } from './text.js';
import { firstRetry, longestRetry, requestTime, slowestBytesPerSecond } from './tuning.js';

/** @typedef {{method?: string, body?: Blob | FormData | string, headers?: Record<string, string>, signal?: AbortSignal}} Options */

/** A request that failed. Its status is 0 if no whole answer came. */
export class Problem extends Error {
  /** @param {number} status @param {string} detail @param {number} retryAfter In milliseconds. */
  constructor(status, detail, retryAfter = 0) {
    super(detail);
    this.status = status;
    this.retryAfter = retryAfter;
  }

  /** Whether the same request may yet succeed. */
  get passing() {
    return [0, 408, 429].includes(this.status) || this.status >= 502;
  }
}

/** Returns what was caught if it is a Problem, and throws anything else again. @param {unknown} error */
export function problemOf(error) {
  if (error instanceof Problem) return error;
  throw error;
}

/** The bearer token, and who is told when it stops working or the server stops answering. */
export const session = { token: '', onRefused() {}, onReach(/** @type {boolean} */ _reached) {} };

/** @param {string} path @param {Options} [options] @returns {Promise<any>} */
export function json(path, options) {
  return request(path, options, (response) => response.json());
}

/** @param {string} path @param {Options} [options] */
export function blob(path, options) {
  return request(path, options, (response) => response.blob());
}

/** @param {string} id */
export function enrollmentPath(id) {
  return `/v1/enrollments/${encodeURIComponent(id)}`;
}

/** @template T @param {string} path @param {Options | undefined} options @param {(response: Response) => Promise<T>} read */
async function request(path, options, read) {
  const limit = AbortSignal.timeout(requestTime + Math.ceil(sizeOf(options?.body) / slowestBytesPerSecond) * 1000);
  const headers = { Authorization: `Bearer ${session.token}`, 'Accept-Language': language, ...options?.headers };
  const signal = options?.signal ? AbortSignal.any([options.signal, limit]) : limit;
  let problem = new Problem(0, t('The server cannot be reached. Check the connection.', 'Não foi possível falar com o servidor. Confira a conexão.'));
  try {
    const response = await fetch(path, { ...options, headers, signal });
    if (response.ok) {
      const answer = await read(response);
      session.onReach(true);
      return answer;
    }
    problem = await refusal(response);
  } catch {
    if (options?.signal?.aborted) throw problem;
  }
  session.onReach(!problem.passing);
  if (problem.status === 401) session.onRefused();
  throw problem;
}

/** @param {Response} response A proxy may answer with no problem document. */
async function refusal(response) {
  const { detail } = await response.json().catch(() => ({}));
  const fallback = t(`The server answered with the error ${response.status}.`, `O servidor respondeu com o erro ${response.status}.`);
  return new Problem(response.status, detail ?? fallback, (Number(response.headers.get('Retry-After')) || 0) * 1000);
}

/** @param {Blob | FormData | string | undefined} body @returns {number} */
export function sizeOf(body) {
  if (body instanceof FormData) return [...body.values()].reduce((sum, part) => sum + sizeOf(part), 0);
  return body instanceof Blob ? body.size : body?.length ?? 0;
}

/**
 * Repeats a request for as long as its failure may pass.
 * @template T @param {() => Promise<T>} attempt @param {AbortSignal} [signal]
 */
export async function persist(attempt, signal) {
  for (let backoff = firstRetry; ; backoff = Math.min(2 * backoff, longestRetry)) {
    try {
      return await attempt();
    } catch (error) {
      const problem = problemOf(error);
      if (!problem.passing || signal?.aborted) throw problem;
      // The jitter keeps a fleet from coming back all at once.
      await pause(Math.max(problem.retryAfter, backoff * (0.5 + Math.random() / 2)), window, 'online');
    }
  }
}

/** Waits for a time, or for an event if that comes first. @param {number} ms @param {EventTarget} [target] @returns {Promise<void>} */
export function pause(ms, target, event = 'change') {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      target?.removeEventListener(event, end);
      resolve();
    };
    const timer = Number.isFinite(ms) ? setTimeout(end, ms) : undefined;
    target?.addEventListener(event, end);
  });
}

/** Returns a function that runs tasks in order, at most so many at a time. @param {number} atOnce */
export function turns(atOnce) {
  /** @type {((value?: unknown) => void)[]} */
  const waiting = [];
  let running = 0;
  return /** @template T @param {() => Promise<T>} task */ async (task) => {
    if (running < atOnce) running++;
    else await new Promise((resolve) => waiting.push(resolve));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else running--;
    }
  };
}
