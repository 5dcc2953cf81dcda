-- Price watches. `body` is the watch as JSON, with its addresses and its unsent notices. The other columns are what
-- watches are looked up by. Times are in milliseconds, and the largest number means "never".
CREATE TABLE watches (
    id TEXT PRIMARY KEY,
    version BIGINT NOT NULL,
    trip TEXT NOT NULL,
    owner TEXT NOT NULL,
    mailbox TEXT NOT NULL,
    state TEXT NOT NULL,
    undelivered BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    check_at BIGINT NOT NULL,
    deliver_at BIGINT NOT NULL,
    delete_at BIGINT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX watches_by_trip ON watches (trip);
CREATE INDEX watches_by_owner ON watches (owner, check_at);
CREATE INDEX watches_by_mailbox ON watches (mailbox);
CREATE INDEX watches_by_check ON watches (check_at);
CREATE INDEX watches_by_delivery ON watches (deliver_at);
CREATE INDEX watches_by_deletion ON watches (delete_at);

-- A row for each e-mail address that a watch has, named by a digest of it. `token` is in the links of its mails.
-- Until `asked_until` it has a confirmation that it has not answered, and gets no other.
CREATE TABLE watch_mailboxes (
    id TEXT PRIMARY KEY,
    token TEXT NOT NULL UNIQUE,
    asked_until BIGINT NOT NULL
);
