-- Every saved version of a wrapper. A site's last one is in force if `is_edited` is 1.
-- With 0, the built-in or folder's definition is, and `source` is what that said at the time.
CREATE TABLE wrapper_versions (
    site TEXT NOT NULL,
    number BIGINT NOT NULL,
    saved_at BIGINT NOT NULL,
    note TEXT NOT NULL,
    is_edited BIGINT NOT NULL,
    source TEXT NOT NULL,
    PRIMARY KEY (site, number)
);

-- Small things that are read whole, as JSON: the password's hash, sessions, secrets, fixtures and so on.
CREATE TABLE documents (
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    expires_at BIGINT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (kind, name)
);
CREATE INDEX documents_by_expiry ON documents (expires_at);

-- Of the prices that were fetched again on one day, at an age of up to `minutes`: how many had changed.
-- `seconds` is the sum of their ages.
CREATE TABLE price_checks (
    site TEXT NOT NULL,
    day BIGINT NOT NULL,
    minutes BIGINT NOT NULL,
    compared BIGINT NOT NULL,
    changed BIGINT NOT NULL,
    seconds BIGINT NOT NULL,
    PRIMARY KEY (site, day, minutes)
);
