-- A table of the store, with a row for each area. Whoever regroups an area's listings rewrites its row,
-- so of two processes that do so at once, one must start again.
CREATE TABLE hotel_areas (
    id BIGINT PRIMARY KEY,
    version BIGINT NOT NULL,
    expires_at BIGINT,
    bytes BIGINT NOT NULL,
    body TEXT NOT NULL
);
