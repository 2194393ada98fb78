-- Version 2 of the ledger: lots name their rules, plans have stages, an entry says who or what gave
-- it, and seals have formats. No column lists its values any more, since a list can be changed only
-- by rebuilding its table; the code checks them on reading.
--
-- A seal of format 2 covers every column of its rows that is not NULL, by name. So a later version
-- may add a column without a default, and must never rename one or change what one holds.

-- Set if the ledger was started beside the backups of one that had gone missing.
ALTER TABLE ledger ADD COLUMN lost_backup TEXT;

-- `rules` is a version in lib/lot/lb-rulebook.c.
ALTER TABLE lot ADD COLUMN rules INTEGER NOT NULL DEFAULT 1;
ALTER TABLE lot ADD COLUMN scheme TEXT NOT NULL DEFAULT 'z1.4';
-- 1 if it was declared not to be the earlier lots of the same number, else NULL.
ALTER TABLE lot ADD COLUMN another_delivery INTEGER;

ALTER TABLE seal ADD COLUMN format INTEGER NOT NULL DEFAULT 1;

-- A row for each stage, from 1. Its n is its own, and its Ac and Re count all stages so far. A plan
-- that does not come from the tables of a standard has no AQL and no letters.
CREATE TABLE new_plan (
    lot TEXT NOT NULL REFERENCES lot,
    rank INTEGER NOT NULL,
    stage INTEGER NOT NULL,
    class TEXT NOT NULL,
    severity TEXT NOT NULL,
    aql TEXT,
    letter TEXT,
    plan_letter TEXT,
    n INTEGER NOT NULL,
    ac INTEGER NOT NULL,
    re INTEGER NOT NULL,
    PRIMARY KEY (lot, rank, stage)
) STRICT, WITHOUT ROWID;
INSERT INTO new_plan
SELECT lot, rank, 1, class, severity, aql, letter, plan_letter, n, ac, re FROM plan;
DROP TABLE plan;
ALTER TABLE new_plan RENAME TO plan;

CREATE TABLE new_entry (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL,
    lot TEXT REFERENCES lot,
    kind TEXT NOT NULL,
    unit INTEGER NOT NULL,
    step TEXT,
    source TEXT NOT NULL,
    name TEXT,
    value INTEGER,
    text TEXT,
    target TEXT,
    -- Of a finding.
    item INTEGER,
    zone TEXT,
    x_um INTEGER,
    y_um INTEGER,
    length_um INTEGER,
    width_um INTEGER,
    spacing_um INTEGER,
    nd_visible INTEGER,
    reading TEXT,
    reading_value INTEGER,
    place_x_um INTEGER,
    place_y_um INTEGER,
    who TEXT NOT NULL,
    bench TEXT NOT NULL,
    at_us INTEGER NOT NULL,
    offset_s INTEGER NOT NULL,
    observer TEXT NOT NULL,
    instrument TEXT,
    motive TEXT,
    signer TEXT,
    signature TEXT,
    not_before_us INTEGER
) STRICT;
INSERT INTO new_entry SELECT *, 'unstated', NULL, NULL, NULL, NULL, NULL FROM entry;
-- The count of rows ever added is how `verify` tells that the last ones were removed.
DELETE FROM sqlite_sequence WHERE name = 'new_entry';
UPDATE sqlite_sequence SET name = 'new_entry' WHERE name = 'entry';
DROP TABLE entry;
ALTER TABLE new_entry RENAME TO entry;
CREATE INDEX entry_by_lot ON entry (lot);
CREATE INDEX entry_tests ON entry (seq) WHERE kind IN ('test', 'fixture-check');
CREATE INDEX entry_voids ON entry (lot) WHERE kind = 'void';
CREATE INDEX entry_decisions ON entry (lot, kind)
    WHERE kind IN ('disposition', 'review', 'approval', 'void');
CREATE INDEX entry_holds ON entry (lot, name) WHERE kind = 'hold';
CREATE INDEX entry_merges ON entry (at_us, id) WHERE kind = 'merge';
CREATE INDEX entry_leads ON entry (step) WHERE kind IN ('lead', 'retirement');
CREATE INDEX entry_corrections ON entry (lot) WHERE kind IN ('withdrawal', 'retest');

-- An index of the supplier keys that are one supplier: those of one stem, and those that a lead has
-- merged. A family goes by the least of its stems, and has a name once it is merged. From now on a
-- checkpoint's supplier_key is a family.
CREATE TABLE family (
    key TEXT PRIMARY KEY,
    stem TEXT NOT NULL,
    family TEXT NOT NULL,
    name TEXT,
    spelling TEXT NOT NULL -- What new records say, until there is a name.
) STRICT, WITHOUT ROWID;
INSERT INTO family SELECT key, stem(key), stem(key), NULL, name FROM supplier;
CREATE INDEX family_by_stem ON family (stem);
CREATE INDEX family_by_family ON family (family);

CREATE TRIGGER late_news_drops_checkpoint AFTER INSERT ON entry
WHEN NEW.kind IN ('void', 'hold') BEGIN
    DELETE FROM checkpoint WHERE (supplier_key, model) =
        (SELECT family, model FROM lot JOIN family ON key = supplier_key WHERE id = NEW.lot);
END;

-- The entries that the server found to lack the authority of a lead. Like `synced`, it only mirrors
-- the server.
CREATE TABLE unsigned (
    entry TEXT PRIMARY KEY
) STRICT, WITHOUT ROWID;

-- The latest time at which this bench recorded anything. An entry that is made while the clock is
-- behind it holds it as not_before_us.
CREATE TABLE clock (
    at_us INTEGER NOT NULL
) STRICT;
INSERT INTO clock SELECT coalesce(max(at_us), 0) FROM entry WHERE bench IN (SELECT code FROM bench);

-- An index of lots by their number, without case, width and spacing.
CREATE TABLE lot_number (
    number TEXT NOT NULL,
    lot TEXT NOT NULL,
    PRIMARY KEY (number, lot)
) STRICT, WITHOUT ROWID;
INSERT INTO lot_number SELECT squeeze(lot_no), id FROM lot;

-- Every lot up to this seal has been compared with the others of its number.
ALTER TABLE sync_mark ADD COLUMN compared INTEGER NOT NULL DEFAULT 0;
UPDATE sync_mark SET compared = (SELECT coalesce(max(seq), 0) FROM seal);

-- For a window of version 0.1 that was left running through the upgrade, and shows this text.
CREATE TRIGGER older_program_is_told BEFORE INSERT ON entry WHEN NEW.observer IS NULL BEGIN
    SELECT RAISE(ABORT, 'it has been upgraded. Close Lotbench and start it again');
END;

CREATE TABLE new_lot_result (
    lot TEXT PRIMARY KEY REFERENCES lot,
    verdict TEXT NOT NULL,
    closed_on TEXT NOT NULL,
    closed_us INTEGER NOT NULL,
    sampled INTEGER NOT NULL,
    examined INTEGER NOT NULL,
    failed INTEGER NOT NULL,
    stopped_early INTEGER NOT NULL,
    -- The holds that its defects call for, between spaces. Both are NULL if it was closed before
    -- there were statuses.
    holds TEXT,
    set_aside INTEGER
) STRICT, WITHOUT ROWID;
INSERT INTO new_lot_result SELECT *, NULL, NULL FROM lot_result;
DROP TABLE lot_result;
ALTER TABLE new_lot_result RENAME TO lot_result;
CREATE INDEX lot_result_by_day ON lot_result (closed_on);

CREATE TABLE new_class_result (
    lot TEXT NOT NULL REFERENCES lot,
    rank INTEGER NOT NULL,
    verdict TEXT NOT NULL,
    examined INTEGER NOT NULL,
    nonconforming INTEGER NOT NULL,
    PRIMARY KEY (lot, rank)
) STRICT, WITHOUT ROWID;
INSERT INTO new_class_result SELECT * FROM class_result;
DROP TABLE class_result;
ALTER TABLE new_class_result RENAME TO class_result;
