// Times are in milliseconds.

/** A request is given up after this long, and a second more for each slowestBytesPerSecond that it sends. */
export const requestTime = 45_000;
export const slowestBytesPerSecond = 8 << 10;
export const firstRetry = 1000;
export const longestRetry = 15_000;
/** The server's limit on one request. */
export const maxUploadBytes = 64 << 20;

/** How long typing or signing must rest before it is checked. */
export const checkDelay = 400;
/** How long the server may hold a request for a verdict. It must be well under requestTime. */
export const verdictWait = '20s';
/** How often a kiosk asks whether a reviewer has decided. */
export const decisionPoll = 2000;

export const cameraSize = { width: { ideal: 2560 }, height: { ideal: 1440 } };
export const photoAspect = 3 / 4;
export const photoQuality = 0.95;
/** The rest between one piece of live advice and the request for the next. */
export const advicePause = 700;
/** A camera that was left on is turned off after this many, so that an empty chair costs the server nothing. */
export const mostAdvice = 200;

/** The pad is 4 by 1.3 inches at 300 dpi. */
export const pad = { width: 1200, height: 400, pen: 5 };
export const mostSuggestions = 8;

export const queueRefresh = 15_000;
/** Each picture is analysed afresh on the server, where kiosks are waiting too. */
export const picturesAtOnce = 2;

export const fleetRefresh = 30_000;
/** A kiosk stands out when its rate is this many times the others', and its G statistic has a chance of about 1 in 10,000. */
export const standOut = { ratio: 1.5, g: 15 };
export const causeColumns = 8;
