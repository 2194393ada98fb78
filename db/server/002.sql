-- Version 2 of the shared server's schema. A record of format 2 holds each row as an object, by
-- column name and without its NULLs. Those of format 1 stay as they are, with arrays.

-- The rows that a record holds of one of the ledger's tables, as objects in either format.
CREATE FUNCTION lotbench.rows_of(body jsonb, part text) RETURNS SETOF jsonb
LANGUAGE sql IMMUTABLE ROWS 2 AS $$
    SELECT CASE WHEN jsonb_typeof(one) = 'object' THEN one ELSE (
        SELECT jsonb_object_agg(name, one -> (place::integer - 1))
        FROM unnest(string_to_array(CASE part
            WHEN 'lot' THEN 'id bench report_no supplier_key supplier model lot_no size po '
                'receipt_no date_code received receipt resubmits profile standard seed who at_us '
                'offset_s'
            WHEN 'plan' THEN 'lot rank class severity aql letter plan_letter n ac re'
            WHEN 'entry' THEN 'lot id kind unit step source name value text target item zone x_um '
                'y_um length_um width_um spacing_um nd_visible reading reading_value place_x_um '
                'place_y_um who bench at_us offset_s'
            WHEN 'lot_result' THEN 'lot verdict closed_on closed_us sampled examined failed '
                'stopped_early'
            WHEN 'class_result' THEN 'lot rank verdict examined nonconforming'
            WHEN 'item_result' THEN 'lot item title title_zh code failed'
        END, ' ')) WITH ORDINALITY AS columns (name, place)
    ) END
    FROM jsonb_array_elements(body -> part) AS one
$$;

ALTER TABLE lotbench.record
    ADD COLUMN signed boolean NOT NULL DEFAULT true,
    ADD COLUMN lead_key text; -- Of a record that sets a lead's PIN or retires the lead.

CREATE INDEX record_of_lead ON lotbench.record (lead_key) WHERE lead_key IS NOT NULL;

-- Whether a record that arrives now has the authority that it needs. Benches check the PIN; this
-- checks that it was the PIN of one of this plant's leads. Format 1 did not say, and stands.
CREATE FUNCTION lotbench.has_authority(e jsonb) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    IF coalesce(e ->> 'observer', 'unstated') = 'unstated' OR e ->> 'kind' IN ('closing', 'hold') THEN
        RETURN true;
    END IF;
    RETURN (WITH lead AS (
        SELECT position, entry, lead_key, body #> '{entry,0}' AS own
        FROM lotbench.record WHERE lead_key IS NOT NULL AND signed
    ), last_change AS (
        SELECT coalesce(max(position), 0) AS position FROM lead
        WHERE lead_key = e ->> 'step' AND own ->> 'motive' IS NULL
    ), known AS (
        SELECT EXISTS (SELECT FROM lead, last_change WHERE lead_key = e ->> 'step'
            AND lead.position >= last_change.position AND own ->> 'text' = e ->> 'text') AS pin
    )
    SELECT CASE
        -- A lead of an upgraded ledger, unless the plant has since said otherwise.
        WHEN e ->> 'kind' = 'lead' AND e ->> 'motive' = 'carried-over'
            THEN (SELECT position = 0 FROM last_change)
        -- A restored ledger adds no lead to a plant that has any from elsewhere.
        WHEN e ->> 'kind' IN ('lead', 'retirement') AND e ->> 'motive' = 'restored'
            THEN (SELECT pin FROM known) OR NOT EXISTS (SELECT FROM lead
                WHERE (own ->> 'motive', own ->> 'bench') IS DISTINCT FROM ('restored', e ->> 'bench'))
        WHEN NOT EXISTS (SELECT FROM lead) THEN true
        -- A lead's own change of PIN does not undo what was signed meanwhile on another bench.
        ELSE EXISTS (
            SELECT FROM lead AS signer
            WHERE entry = e ->> 'signer' AND own ->> 'kind' = 'lead' AND NOT EXISTS (
                SELECT FROM lead AS later
                WHERE later.lead_key = signer.lead_key AND later.position > signer.position
                    AND (later.own ->> 'kind' = 'retirement' OR later.own ->> 'motive' IS NULL
                        AND NOT EXISTS (SELECT FROM lead AS self
                            WHERE self.entry = later.own ->> 'signer'
                                AND self.lead_key = later.lead_key))))
    END);
END $$;

-- Triggers run in the order of their names, so this one has the lock that give_position takes.
CREATE FUNCTION lotbench.judge_authority() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    e jsonb := NEW.body #> '{entry,-1}';
BEGIN
    NEW.signed := lotbench.has_authority(e);
    NEW.lead_key := CASE WHEN e ->> 'kind' IN ('lead', 'retirement') THEN e ->> 'step' END;
    RETURN NEW;
END $$;
CREATE TRIGGER judge_authority BEFORE INSERT ON lotbench.record
    FOR EACH ROW EXECUTE FUNCTION lotbench.judge_authority();

CREATE OR REPLACE VIEW lotbench.decisions AS
SELECT lot AS lot_id, position, e ->> 'kind' AS kind, e ->> 'name' AS quantities,
    e ->> 'text' AS reason, e ->> 'who' AS who, e ->> 'bench' AS bench,
    to_timestamp((e ->> 'at_us')::bigint / 1e6) AS decided_at,
    entry AS decision_id, e ->> 'target' AS about
FROM lotbench.record, lotbench.rows_of(body, 'entry') AS e
WHERE NOT whole AND lot IS NOT NULL AND signed AND e ->> 'kind' <> 'hold';

-- One kind's share of a disposition such as 'concession=250 scrap=2 units=3,17'.
CREATE FUNCTION lotbench.quantity(quantities text, kind text) RETURNS bigint
LANGUAGE sql IMMUTABLE AS $$
    SELECT coalesce(substring(quantities FROM kind || '=([0-9]+)')::bigint, 0)
$$;

-- What happens to the goods of each closed lot, as lib/lot/lb-goods.c decides it.
CREATE VIEW lotbench.goods AS
SELECT lot AS lot_id, status,
    CASE WHEN voided THEN '{}' ELSE holds END AS holds,
    CASE WHEN status IN ('released', 'split')
        THEN least(coalesce(sent, size), size - greatest(set_aside - conceded, 0)) ELSE 0
    END AS released_qty
FROM lotbench.record AS closing, lotbench.rows_of(body, 'lot') AS l,
    lotbench.rows_of(body, 'lot_result') AS r,
    LATERAL (SELECT count(*) AS dispositions, min(quantities) AS quantities
        FROM lotbench.decisions AS own WHERE lot_id = lot AND kind = 'disposition' AND NOT EXISTS (
            SELECT FROM lotbench.decisions AS later WHERE later.lot_id = lot
                AND later.kind = 'disposition' AND strpos(later.about, own.decision_id) > 0)
    ) AS standing,
    LATERAL (SELECT (l ->> 'size')::bigint AS size,
        coalesce(r ->> 'set_aside', r ->> 'failed')::bigint AS set_aside,
        EXISTS (SELECT FROM lotbench.decisions WHERE lot_id = lot AND kind = 'void') AS voided,
        CASE WHEN dispositions = 1 THEN
            lotbench.quantity(quantities, 'stock') + lotbench.quantity(quantities, 'concession')
        END AS sent,
        coalesce(cardinality(string_to_array(substring(quantities FROM ' units=(.*)'), ',')), 0)
            AS conceded,
        ARRAY(SELECT unnest(string_to_array(r ->> 'holds', ' '))
            UNION SELECT 'rejected' WHERE r ->> 'verdict' = 'reject'
            UNION SELECT 'disputed' WHERE dispositions > 1
            UNION SELECT jsonb_path_query(closing.body, '$.entry[*] ? (@.kind == "hold").name') #>> '{}'
            UNION SELECT late.body #>> '{entry,0,name}' FROM lotbench.record AS late
                WHERE late.lot = closing.lot AND NOT late.whole
                    AND late.body #>> '{entry,0,kind}' = 'hold'
            ORDER BY 1) AS holds
    ) AS facts,
    LATERAL (SELECT CASE WHEN voided THEN 'void'
        WHEN sent = size THEN 'released' WHEN sent = 0 THEN 'blocked' WHEN sent > 0 THEN 'split'
        WHEN holds = '{}' THEN 'released' ELSE 'held' END AS status) AS decided
WHERE whole AND NOT rival;

CREATE OR REPLACE VIEW lotbench.lots AS
SELECT lot AS lot_id, position, l ->> 'report_no' AS report_no, l ->> 'bench' AS bench,
    l ->> 'supplier_key' AS supplier_key, l ->> 'supplier' AS supplier, l ->> 'model' AS model,
    l ->> 'lot_no' AS lot_no, (l ->> 'size')::bigint AS size, l ->> 'po' AS po,
    l ->> 'resubmits' AS resubmits, l ->> 'who' AS inspector, r ->> 'verdict' AS verdict,
    (r ->> 'closed_on')::date AS closed_on, (r ->> 'examined')::integer AS examined,
    (r ->> 'failed')::integer AS failed, r ->> 'stopped_early' = '1' AS stopped_early,
    EXISTS (SELECT FROM lotbench.decisions WHERE lot_id = lot AND kind = 'void') AS voided,
    hash AS seal, coalesce((l ->> 'rules')::integer, 1) AS rules,
    coalesce(l ->> 'scheme', 'z1.4') AS scheme, goods.status, goods.holds, goods.released_qty
FROM lotbench.record, lotbench.rows_of(body, 'lot') AS l, lotbench.rows_of(body, 'lot_result') AS r,
    LATERAL (SELECT status, holds, released_qty FROM lotbench.goods WHERE lot_id = lot) AS goods
WHERE whole AND NOT rival;

-- n, ac and re are those of the first stage.
CREATE OR REPLACE VIEW lotbench.classes AS
SELECT lot AS lot_id, p ->> 'class' AS class, p ->> 'severity' AS severity,
    (p ->> 'aql')::numeric AS aql, (p ->> 'n')::integer AS n, (p ->> 'ac')::integer AS ac,
    (p ->> 're')::integer AS re, r ->> 'verdict' AS verdict,
    (r ->> 'examined')::integer AS examined, (r ->> 'nonconforming')::integer AS nonconforming
FROM lotbench.record, lotbench.rows_of(body, 'class_result') AS r,
    lotbench.rows_of(body, 'plan') AS p
WHERE whole AND NOT rival AND p -> 'rank' = r -> 'rank' AND coalesce(p ->> 'stage', '1') = '1';

CREATE OR REPLACE VIEW lotbench.failed_items AS
SELECT lot AS lot_id, (i ->> 'item')::integer AS item, i ->> 'title' AS title,
    i ->> 'code' AS class_code, (i ->> 'failed')::integer AS units
FROM lotbench.record, lotbench.rows_of(body, 'item_result') AS i
WHERE whole AND NOT rival;
