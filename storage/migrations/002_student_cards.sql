-- A card's content is sealed with a key of its own. Erasure leaves the row, for the revocation list.
CREATE TABLE student_cards (
    id              TEXT PRIMARY KEY,
    serial          BIGINT NOT NULL UNIQUE,
    access_mac      BYTEA NOT NULL UNIQUE,
    idempotency_mac BYTEA UNIQUE,
    request_mac     BYTEA,
    expires_at      BIGINT NOT NULL,
    revoked_at      BIGINT,
    reason          TEXT NOT NULL,
    sealed          BYTEA
);
CREATE INDEX revoked_student_cards ON student_cards (expires_at) WHERE revoked_at IS NOT NULL;

-- Each signer's chain, in PEM, and when the last of its cards expires.
CREATE TABLE card_signers (
    sha256     TEXT PRIMARY KEY,
    chain      TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);

-- Each signer's latest LCAR, which is public, and how many revocations there had been before it was drawn up.
CREATE TABLE card_lists (
    signer      TEXT PRIMARY KEY,
    number      BIGINT NOT NULL UNIQUE,
    revocations BIGINT NOT NULL,
    issued_at   BIGINT NOT NULL,
    der         BYTEA NOT NULL
);

CREATE TABLE card_test_authority (
    id     INTEGER PRIMARY KEY,
    sealed BYTEA NOT NULL
);
