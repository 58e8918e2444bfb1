// The API's documents, as far as the pages read them. /openapi.json has them whole.

/**
 * @typedef {{name: string, role: string}} Actor
 * @typedef {'checking' | 'accepted' | 'review' | 'rejected' | 'handed_off' | 'failed' | 'erased'} Status
 * @typedef {{code: string, severity: 'error' | 'review' | 'warning', subject: string,
 *   message: string, advice: string, measured?: number, limit?: string}} Finding
 * @typedef {{verdict: 'accepted' | 'review' | 'rejected', findings: Finding[], measures: Record<string, number>,
 *   not_assessed: string[], record?: Record<string, any>, picture?: string}} Result
 * @typedef {{accepted: boolean, reviewer: string, reason?: string, at: string}} Review
 * @typedef {{id: string, revision: number, status: Status, findings: Finding[], retake: string[], captures: Record<string, Result>,
 *   not_assessed?: string[], reviewable?: boolean, kiosk?: string, submitted_at?: string, review?: Review}} Report
 * @typedef {{at: string, actor: string, action: string, detail?: string, note?: string}} AuditEvent
 * @typedef {{id: string, code: string}} Match
 * @typedef {{report: Report, matches: Match[], trail: AuditEvent[]}} Dossier
 * @typedef {{checking: number, batch: number, review: number, failed: number, open_handoffs: number, oldest_seconds: number}} Backlog
 * @typedef {{kiosk: string, verdicts: Record<string, number>, causes: Record<string, number>,
 *   waits_ms: Record<string, number>, total_wait_ms: number}} Tally
 */

export {};
