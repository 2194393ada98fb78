-- Version 1 of the ledger. Rows are only ever added: lb-ledger-schema.c gives every table
-- triggers that refuse a change or a removal, but for those that only index or mirror others:
-- waiting, open_lot, checkpoint, synced and sync_mark.
-- Times are microseconds in UTC with the local offset in seconds.
-- Lengths are micrometres, and other readings are thousandths of their unit.

CREATE TABLE ledger (
    practice INTEGER NOT NULL CHECK (practice IN (0, 1))
) STRICT;

-- The last row is this bench. A ledger that is copied or restored takes a new code, so that two
-- copies never hand out the same report number.
CREATE TABLE bench (
    seq INTEGER PRIMARY KEY,
    code TEXT NOT NULL,
    home TEXT NOT NULL
) STRICT;

-- Copies of profiles and standards, and photos.
CREATE TABLE blob (
    sha256 TEXT PRIMARY KEY,
    bytes BLOB NOT NULL
) STRICT;

CREATE TABLE supplier (
    key TEXT PRIMARY KEY,
    name TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The id is a digest of the delivery, so every bench gives a receipt the same one.
CREATE TABLE receipt (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    bench TEXT NOT NULL,
    supplier_key TEXT NOT NULL REFERENCES supplier,
    model TEXT NOT NULL,
    lot_no TEXT NOT NULL,
    size INTEGER NOT NULL,
    po TEXT,
    receipt_no TEXT,
    date_code TEXT,
    received TEXT
) STRICT;
CREATE INDEX receipt_by_lot_no ON receipt (lot_no);

CREATE TABLE receipt_dismissal (
    receipt TEXT PRIMARY KEY REFERENCES receipt (id),
    who TEXT NOT NULL,
    at_us INTEGER NOT NULL,
    offset_s INTEGER NOT NULL
) STRICT;

CREATE TABLE lot (
    id TEXT PRIMARY KEY,
    bench TEXT NOT NULL,
    report_no TEXT NOT NULL,
    supplier_key TEXT NOT NULL,
    supplier TEXT NOT NULL,
    model TEXT NOT NULL,
    lot_no TEXT NOT NULL,
    size INTEGER NOT NULL CHECK (size > 0),
    po TEXT,
    receipt_no TEXT,
    date_code TEXT,
    received TEXT,
    receipt TEXT,
    resubmits TEXT REFERENCES lot,
    profile TEXT NOT NULL REFERENCES blob,
    standard TEXT NOT NULL REFERENCES blob,
    seed INTEGER NOT NULL,
    who TEXT NOT NULL,
    at_us INTEGER NOT NULL,
    offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX lot_by_report_no ON lot (report_no);
CREATE INDEX lot_by_receipt ON lot (receipt) WHERE receipt IS NOT NULL;
CREATE INDEX lot_by_original ON lot (resubmits) WHERE resubmits IS NOT NULL;
CREATE INDEX lot_by_supplier ON lot (supplier_key, model, at_us, id);
CREATE INDEX lot_by_time ON lot (at_us, id);

-- An index of the receipts that no lot has taken up and nobody has dismissed.
CREATE TABLE waiting (
    seq INTEGER PRIMARY KEY REFERENCES receipt
) STRICT;
CREATE TRIGGER receipt_waits AFTER INSERT ON receipt
WHEN NOT EXISTS (SELECT 1 FROM lot WHERE receipt = NEW.id) BEGIN
    INSERT INTO waiting VALUES (NEW.seq);
END;
CREATE TRIGGER receipt_is_taken_up AFTER INSERT ON lot BEGIN
    DELETE FROM waiting WHERE seq = (SELECT seq FROM receipt WHERE id = NEW.receipt);
END;
CREATE TRIGGER receipt_is_dismissed AFTER INSERT ON receipt_dismissal BEGIN
    DELETE FROM waiting WHERE seq = (SELECT seq FROM receipt WHERE id = NEW.receipt);
END;

-- An index of the lots that are neither closed nor voided.
CREATE TABLE open_lot (
    lot TEXT PRIMARY KEY REFERENCES lot
) STRICT, WITHOUT ROWID;

CREATE TABLE plan (
    lot TEXT NOT NULL REFERENCES lot,
    rank INTEGER NOT NULL,
    class TEXT NOT NULL,
    severity TEXT NOT NULL CHECK (severity IN ('normal', 'tightened', 'reduced')),
    aql TEXT NOT NULL,
    letter TEXT NOT NULL,
    plan_letter TEXT NOT NULL,
    n INTEGER NOT NULL,
    ac INTEGER NOT NULL,
    re INTEGER NOT NULL,
    PRIMARY KEY (lot, rank)
) STRICT, WITHOUT ROWID;

-- Everything that happens, in order. lib/lot/lb-entry.h says what the columns hold for each kind.
CREATE TABLE entry (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL,
    lot TEXT REFERENCES lot,
    kind TEXT NOT NULL,
    unit INTEGER NOT NULL,
    step TEXT,
    source TEXT NOT NULL CHECK (source IN ('fixture', 'simulator', 'manual', 'imported')),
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
    offset_s INTEGER NOT NULL
) STRICT;
CREATE INDEX entry_by_lot ON entry (lot);
CREATE INDEX entry_tests ON entry (seq) WHERE kind IN ('test', 'fixture-check');
CREATE INDEX entry_voids ON entry (lot) WHERE kind = 'void';
CREATE INDEX entry_decisions ON entry (lot, kind)
    WHERE kind IN ('disposition', 'review', 'approval', 'void');

-- The four tables below are written when a lot is closed, so that lists, switching and statistics
-- need not read its entries. `verify` computes them anew.
CREATE TABLE lot_result (
    lot TEXT PRIMARY KEY REFERENCES lot,
    verdict TEXT NOT NULL CHECK (verdict IN ('accept', 'reject')),
    closed_on TEXT NOT NULL,
    closed_us INTEGER NOT NULL,
    sampled INTEGER NOT NULL,
    examined INTEGER NOT NULL,
    failed INTEGER NOT NULL,
    stopped_early INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
CREATE INDEX lot_result_by_day ON lot_result (closed_on);

CREATE TABLE class_result (
    lot TEXT NOT NULL REFERENCES lot,
    rank INTEGER NOT NULL,
    verdict TEXT NOT NULL CHECK (verdict IN ('accept', 'reject', 'open')),
    examined INTEGER NOT NULL,
    nonconforming INTEGER NOT NULL,
    PRIMARY KEY (lot, rank)
) STRICT, WITHOUT ROWID;

CREATE TABLE item_result (
    lot TEXT NOT NULL REFERENCES lot,
    item INTEGER NOT NULL,
    title TEXT NOT NULL,
    title_zh TEXT,
    code TEXT NOT NULL,
    failed INTEGER NOT NULL,
    PRIMARY KEY (lot, item)
) STRICT, WITHOUT ROWID;

-- In thousandths of the glass's width and height, from its top left corner.
CREATE TABLE defect_place (
    lot TEXT NOT NULL REFERENCES lot,
    number INTEGER NOT NULL,
    item INTEGER NOT NULL,
    x INTEGER NOT NULL,
    y INTEGER NOT NULL,
    PRIMARY KEY (lot, number)
) STRICT, WITHOUT ROWID;

-- What the switching rules count: decided classes of first presentations, and leads' orders.
CREATE TABLE history (
    seq INTEGER PRIMARY KEY,
    entry TEXT NOT NULL,
    supplier_key TEXT NOT NULL,
    model TEXT NOT NULL,
    class TEXT NOT NULL,
    event TEXT NOT NULL,
    lot TEXT REFERENCES lot,
    severity TEXT NOT NULL,
    aql TEXT NOT NULL,
    n INTEGER NOT NULL,
    nonconforming INTEGER NOT NULL
) STRICT;
CREATE INDEX history_by_subject
    ON history (supplier_key, model, class, seq, event, severity, n, nonconforming, lot, entry, aql);
CREATE INDEX history_by_entry ON history (entry);

-- Where the switching rules stood, so that opening a lot need not read years of history. The rows
-- that follow have at least `next_seq`, and on the server no place or one after `position`.
CREATE TABLE checkpoint (
    supplier_key TEXT NOT NULL,
    model TEXT NOT NULL,
    class TEXT NOT NULL,
    next_seq INTEGER NOT NULL,
    position INTEGER NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (supplier_key, model, class)
) STRICT, WITHOUT ROWID;
CREATE TRIGGER voiding_drops_checkpoint AFTER INSERT ON entry WHEN NEW.kind = 'void' BEGIN
    DELETE FROM checkpoint
    WHERE (supplier_key, model) = (SELECT supplier_key, model FROM lot WHERE id = NEW.lot);
END;

-- The hash chain. A seal covers one entry and, if that entry ends a lot, the whole lot.
CREATE TABLE seal (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    hash TEXT NOT NULL UNIQUE,
    previous TEXT,
    bench TEXT NOT NULL,
    entry TEXT NOT NULL UNIQUE,
    entry_seq INTEGER NOT NULL REFERENCES entry,
    lot TEXT,
    whole INTEGER NOT NULL
) STRICT;
CREATE INDEX seal_by_bench ON seal (bench);
CREATE INDEX seal_by_lot ON seal (lot);

-- The second ending of a lot that two copies of one ledger both finished. It counts for nothing,
-- but later seals may follow it.
CREATE TABLE rival (
    hash TEXT PRIMARY KEY,
    lot TEXT NOT NULL REFERENCES lot,
    body TEXT NOT NULL
) STRICT;

-- Where the shared server put each sealed entry. That order is the one on which benches agree.
-- This table and the next only mirror the server, and start anew if it loses its history.
CREATE TABLE synced (
    entry TEXT PRIMARY KEY,
    position INTEGER NOT NULL UNIQUE
) STRICT, WITHOUT ROWID;

-- Every position up to `position`, and every seal up to `seal`, is on both sides. `stamp` is when
-- the server received the record at `position`: a server that was put back gives another.
CREATE TABLE sync_mark (
    server TEXT,
    position INTEGER NOT NULL,
    stamp TEXT,
    seal INTEGER NOT NULL,
    at_us INTEGER NOT NULL,
    offset_s INTEGER NOT NULL
) STRICT;
INSERT INTO sync_mark VALUES (NULL, 0, NULL, 0, 0, 0);

-- The last row of a name holds. A NULL hash retires the lead.
CREATE TABLE lead (
    seq INTEGER PRIMARY KEY,
    key TEXT NOT NULL,
    name TEXT NOT NULL,
    pin_hash TEXT,
    who TEXT NOT NULL,
    at_us INTEGER NOT NULL,
    offset_s INTEGER NOT NULL
) STRICT;

CREATE TABLE pin_attempt (
    seq INTEGER PRIMARY KEY,
    key TEXT NOT NULL,
    correct INTEGER NOT NULL,
    at_us INTEGER NOT NULL
) STRICT;
CREATE INDEX pin_attempt_by_key ON pin_attempt (key);
