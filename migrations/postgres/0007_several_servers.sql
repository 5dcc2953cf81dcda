-- A table of the store, with a row for each area. Whoever regroups an area's listings rewrites its row,
-- so of two processes that do so at once, one must start again.
CREATE TABLE hotel_areas (
    id BIGINT PRIMARY KEY,
    version BIGINT NOT NULL,
    expires_at BIGINT,
    bytes BIGINT NOT NULL,
    body TEXT NOT NULL
);

-- These two matter for seconds, so they need not outlast a crash. Times are the database's own, in microseconds.

-- The lists that servers are fetching, or are waiting to. A lease lapses unless it is renewed.
CREATE UNLOGGED TABLE fetch_leases (
    id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    view TEXT NOT NULL,
    server BIGINT NOT NULL,
    claim TEXT NOT NULL,
    until BIGINT NOT NULL
);
CREATE INDEX fetch_leases_by_view ON fetch_leases (view);

-- The time of the last request that has been booked for each site.
CREATE UNLOGGED TABLE site_turns (
    site TEXT PRIMARY KEY,
    turn BIGINT NOT NULL
);
