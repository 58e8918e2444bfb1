-- One text serves SQLite and PostgreSQL. Times are Unix milliseconds. Every BYTEA is a ciphertext or a keyed hash.

-- Its one row is the lock that puts all changes in order, and the end of the audit chain.
CREATE TABLE head (
    id            INTEGER PRIMARY KEY,
    master_key_id TEXT NOT NULL,
    audit_seq     BIGINT NOT NULL,
    audit_mac     BYTEA,
    audit_seal    BYTEA
);
INSERT INTO head (id, master_key_id, audit_seq) VALUES (1, '', 0);

CREATE TABLE counters (
    name TEXT PRIMARY KEY,
    n    BIGINT NOT NULL
);

-- Every data key, wrapped by a master key. Deleting a row destroys all that its key encrypted.
CREATE TABLE data_keys (
    owner         TEXT PRIMARY KEY,
    master_key_id TEXT NOT NULL,
    wrapped       BYTEA NOT NULL
);
CREATE INDEX data_keys_by_master ON data_keys (master_key_id);

CREATE TABLE enrollments (
    id              TEXT PRIMARY KEY,
    seq             BIGINT NOT NULL UNIQUE,
    kiosk           TEXT NOT NULL,
    batch           INTEGER NOT NULL,
    status          TEXT NOT NULL,
    revision        INTEGER NOT NULL,
    updated_at      BIGINT NOT NULL,
    idempotency_mac BYTEA UNIQUE,
    request_mac     BYTEA
);
CREATE INDEX enrollments_by_status ON enrollments (status, seq);
CREATE INDEX enrollments_by_kiosk ON enrollments (kiosk, seq);
CREATE INDEX enrollments_by_kiosk_status ON enrollments (kiosk, status, seq);
CREATE INDEX enrollments_by_age ON enrollments (status, updated_at);

CREATE TABLE dossiers (
    id     TEXT PRIMARY KEY,
    sealed BYTEA NOT NULL
);

-- One row for each enrollment that is being checked.
CREATE TABLE jobs (
    id        TEXT PRIMARY KEY,
    revision  INTEGER NOT NULL,
    batch     INTEGER NOT NULL,
    ticket    BIGINT NOT NULL,
    queued_at BIGINT NOT NULL,
    due_at    BIGINT NOT NULL,
    lease     TEXT NOT NULL,
    strikes   INTEGER NOT NULL
);
CREATE INDEX jobs_by_due ON jobs (due_at);

-- A blob is listed here before it is written and after it is let go, so that none is ever forgotten.
CREATE TABLE loose_blobs (
    name  TEXT PRIMARY KEY,
    since BIGINT NOT NULL
);
CREATE INDEX loose_blobs_by_age ON loose_blobs (since);

CREATE TABLE handoffs (
    id          TEXT PRIMARY KEY,
    seq         BIGINT NOT NULL UNIQUE,
    revision    INTEGER NOT NULL,
    cpf_mac     BYTEA NOT NULL,
    held        INTEGER NOT NULL,
    follows     TEXT NOT NULL,
    sha256      TEXT NOT NULL,
    size        BIGINT NOT NULL,
    created_at  BIGINT NOT NULL,
    push_tries  INTEGER NOT NULL,
    push_due_at BIGINT
);
CREATE UNIQUE INDEX one_open_handoff_per_cpf ON handoffs (cpf_mac) WHERE held = 0;
CREATE INDEX handoffs_by_cpf ON handoffs (cpf_mac, seq);
CREATE INDEX handoffs_by_push ON handoffs (push_due_at);

-- A log that workers follow to keep their index: a row adds a person or, with removes set, takes one out.
CREATE TABLE identities (
    seq        BIGINT PRIMARY KEY,
    id         TEXT UNIQUE,
    removes    BIGINT,
    cpf_mac    BYTEA,
    descriptor BYTEA,
    prints     BYTEA
);
CREATE INDEX identities_by_cpf ON identities (cpf_mac, seq);

CREATE TABLE audit (
    seq     BIGINT PRIMARY KEY,
    at      BIGINT NOT NULL,
    actor   TEXT NOT NULL,
    action  TEXT NOT NULL,
    subject TEXT NOT NULL,
    detail  TEXT NOT NULL,
    note    BYTEA,
    mac     BYTEA NOT NULL
);
CREATE INDEX audit_by_subject ON audit (subject, seq);

CREATE TABLE tokens (
    id         TEXT PRIMARY KEY,
    hash       BYTEA NOT NULL UNIQUE,
    name       TEXT NOT NULL,
    role       TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    expires_at BIGINT NOT NULL,
    revoked    INTEGER NOT NULL
);

-- Hour 0 holds the totals of all time.
CREATE TABLE tallies (
    hour  BIGINT NOT NULL,
    kiosk TEXT NOT NULL,
    name  TEXT NOT NULL,
    n     BIGINT NOT NULL,
    PRIMARY KEY (hour, kiosk, name)
);
