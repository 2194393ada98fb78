-- Version 1 of the shared server's schema. A record is what one seal covers, as JSON whose arrays
-- follow the columns that lb-ledger-seal.c lists.

CREATE SCHEMA IF NOT EXISTS lotbench;

CREATE TABLE lotbench.version (
    version integer PRIMARY KEY,
    server uuid NOT NULL
);

CREATE TABLE lotbench.blob (
    sha256 text PRIMARY KEY CHECK (sha256 = encode(sha256(bytes), 'hex')),
    bytes bytea NOT NULL
);

CREATE TABLE lotbench.record (
    position bigint PRIMARY KEY,
    hash text NOT NULL UNIQUE,
    entry text NOT NULL UNIQUE,
    lot text,
    whole boolean NOT NULL,
    rival boolean NOT NULL, -- The lot had ended already, in another copy of its ledger.
    blobs text[] NOT NULL,
    body jsonb NOT NULL,
    received timestamptz NOT NULL,
    sent_by text NOT NULL
);
CREATE UNIQUE INDEX record_by_whole_lot ON lotbench.record (lot) WHERE whole AND NOT rival;
CREATE INDEX record_by_lot ON lotbench.record (lot) WHERE NOT whole;

-- A sequence would let position 8 commit before 7, and a bench that had read 8 would never see 7.
-- The lock lasts until commit, so positions appear in order and without gaps.
CREATE FUNCTION lotbench.give_position() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_advisory_xact_lock(1280267330, 2);
    NEW.position := (SELECT coalesce(max(position), 0) + 1 FROM lotbench.record);
    NEW.rival := NEW.whole AND
        EXISTS (SELECT FROM lotbench.record WHERE lot = NEW.lot AND whole AND NOT rival);
    NEW.received := clock_timestamp();
    NEW.sent_by := session_user;
    RETURN NEW;
END $$;
CREATE TRIGGER give_position BEFORE INSERT ON lotbench.record
    FOR EACH ROW EXECUTE FUNCTION lotbench.give_position();

CREATE FUNCTION lotbench.refuse() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    RAISE insufficient_privilege USING MESSAGE = 'the shared history only grows';
END $$;
CREATE TRIGGER refuse BEFORE UPDATE OR DELETE OR TRUNCATE ON lotbench.record
    EXECUTE FUNCTION lotbench.refuse();
CREATE TRIGGER refuse BEFORE UPDATE OR DELETE OR TRUNCATE ON lotbench.blob
    EXECUTE FUNCTION lotbench.refuse();

CREATE VIEW lotbench.decisions AS
SELECT lot AS lot_id, position, e ->> 2 AS kind, e ->> 6 AS quantities, e ->> 8 AS reason,
    e ->> 22 AS who, e ->> 23 AS bench, to_timestamp((e ->> 24)::bigint / 1e6) AS decided_at
FROM lotbench.record, LATERAL (SELECT body -> 'entry' -> 0 AS e) AS only_entry
WHERE NOT whole AND lot IS NOT NULL;

CREATE VIEW lotbench.lots AS
SELECT lot AS lot_id, position, l ->> 2 AS report_no, l ->> 1 AS bench, l ->> 3 AS supplier_key,
    l ->> 4 AS supplier, l ->> 5 AS model, l ->> 6 AS lot_no, (l ->> 7)::bigint AS size,
    l ->> 8 AS po, l ->> 13 AS resubmits, l ->> 17 AS inspector, r ->> 1 AS verdict,
    (r ->> 2)::date AS closed_on, (r ->> 5)::integer AS examined, (r ->> 6)::integer AS failed,
    r ->> 7 = '1' AS stopped_early,
    EXISTS (SELECT FROM lotbench.decisions WHERE lot_id = lot AND kind = 'void') AS voided,
    hash AS seal
FROM lotbench.record, LATERAL (SELECT body -> 'lot' -> 0 AS l, body -> 'lot_result' -> 0 AS r) AS head
WHERE whole AND NOT rival AND r IS NOT NULL;

CREATE VIEW lotbench.classes AS
SELECT lot AS lot_id, p ->> 2 AS class, p ->> 3 AS severity, (p ->> 4)::numeric AS aql,
    (p ->> 7)::integer AS n, (p ->> 8)::integer AS ac, (p ->> 9)::integer AS re, r ->> 2 AS verdict,
    (r ->> 3)::integer AS examined, (r ->> 4)::integer AS nonconforming
FROM lotbench.record, jsonb_array_elements(body -> 'class_result') AS r,
    LATERAL (SELECT body -> 'plan' -> (r ->> 1)::integer AS p) AS own_plan
WHERE whole AND NOT rival;

CREATE VIEW lotbench.failed_items AS
SELECT lot AS lot_id, (i ->> 1)::integer AS item, i ->> 2 AS title, i ->> 4 AS class_code,
    (i ->> 5)::integer AS units
FROM lotbench.record, jsonb_array_elements(body -> 'item_result') AS i
WHERE whole AND NOT rival;

-- Where the plant has not made the two group roles, whoever may connect to the database gets their
-- rights.
DO $$
DECLARE
    bench text := coalesce(to_regrole('lotbench_bench')::text, 'PUBLIC');
    reader text := coalesce(to_regrole('lotbench_reader')::text, bench);
BEGIN
    EXECUTE format('GRANT USAGE ON SCHEMA lotbench TO %s, %s', bench, reader);
    EXECUTE format('GRANT SELECT ON lotbench.version TO %s', bench);
    EXECUTE format('GRANT SELECT, INSERT ON lotbench.record, lotbench.blob TO %s', bench);
    EXECUTE format('GRANT SELECT ON lotbench.lots, lotbench.classes, lotbench.failed_items, '
        'lotbench.decisions TO %s, %s', bench, reader);
END $$;
