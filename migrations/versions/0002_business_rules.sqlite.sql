ALTER TABLE settings ADD COLUMN end_date TEXT CONSTRAINT settings__end_date CHECK (typeof(end_date) IN ('text', 'null') AND trim(end_date) <> '');

ALTER TABLE settings ADD COLUMN time_limit DOUBLE PRECISION CONSTRAINT settings__time_limit CHECK (typeof(time_limit) IN ('real', 'null') AND time_limit >= 0 AND time_limit <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN gap DOUBLE PRECISION CONSTRAINT settings__gap CHECK (typeof(gap) IN ('real', 'null') AND gap >= 0 AND gap <= 1);

ALTER TABLE times ADD COLUMN start_date TEXT CONSTRAINT times__start_date CHECK (typeof(start_date) IN ('text', 'null') AND trim(start_date) <> '');

ALTER TABLE sites ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT sites__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT sites__open_cost CHECK (typeof(open_cost) IN ('real', 'null') AND open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT sites__close_cost CHECK (typeof(close_cost) IN ('real', 'null') AND close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN starts_closed BOOLEAN DEFAULT false CONSTRAINT sites__starts_closed CHECK (typeof(starts_closed) IN ('integer', 'null') AND starts_closed IN (0, 1));

ALTER TABLE sites ADD COLUMN max_origins BIGINT CONSTRAINT sites__max_origins CHECK (typeof(max_origins) IN ('integer', 'null') AND max_origins >= 0 AND max_origins <= 1000000000);

ALTER TABLE sites ADD COLUMN latitude DOUBLE PRECISION CONSTRAINT sites__latitude CHECK (typeof(latitude) IN ('real', 'null') AND latitude >= -90 AND latitude <= 90);

ALTER TABLE sites ADD COLUMN longitude DOUBLE PRECISION CONSTRAINT sites__longitude CHECK (typeof(longitude) IN ('real', 'null') AND longitude >= -180 AND longitude <= 180);

CREATE TABLE site_times (
    site TEXT NOT NULL CONSTRAINT site_times__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    period BIGINT NOT NULL CONSTRAINT site_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    fixed_cost DOUBLE PRECISION CONSTRAINT site_times__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    open_cost DOUBLE PRECISION CONSTRAINT site_times__open_cost CHECK (typeof(open_cost) IN ('real', 'null') AND open_cost >= 0 AND open_cost <= 1.7976931348623157e308),
    close_cost DOUBLE PRECISION CONSTRAINT site_times__close_cost CHECK (typeof(close_cost) IN ('real', 'null') AND close_cost >= 0 AND close_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, period),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE materials ADD COLUMN shelf_life BIGINT CONSTRAINT materials__shelf_life CHECK (typeof(shelf_life) IN ('integer', 'null') AND shelf_life >= 0 AND shelf_life <= 1000000000);

ALTER TABLE materials ADD COLUMN scrap_cost DOUBLE PRECISION CONSTRAINT materials__scrap_cost CHECK (typeof(scrap_cost) IN ('real', 'null') AND scrap_cost >= -1.7976931348623157e308 AND scrap_cost <= 1.7976931348623157e308);

ALTER TABLE purchases ADD COLUMN lead_time BIGINT CONSTRAINT purchases__lead_time CHECK (typeof(lead_time) IN ('integer', 'null') AND lead_time >= 0 AND lead_time <= 1000000000);

ALTER TABLE purchase_times ADD COLUMN lead_time BIGINT CONSTRAINT purchase_times__lead_time CHECK (typeof(lead_time) IN ('integer', 'null') AND lead_time >= 0 AND lead_time <= 1000000000);

ALTER TABLE sales ADD COLUMN lost_cost DOUBLE PRECISION CONSTRAINT sales__lost_cost CHECK (typeof(lost_cost) IN ('real', 'null') AND lost_cost >= 0 AND lost_cost <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN late_cost DOUBLE PRECISION CONSTRAINT sales__late_cost CHECK (typeof(late_cost) IN ('real', 'null') AND late_cost >= 0 AND late_cost <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN max_age BIGINT CONSTRAINT sales__max_age CHECK (typeof(max_age) IN ('integer', 'null') AND max_age >= 0 AND max_age <= 1000000000);

ALTER TABLE sales ADD COLUMN initial_waiting DOUBLE PRECISION CONSTRAINT sales__initial_waiting CHECK (typeof(initial_waiting) IN ('real', 'null') AND initial_waiting >= 0 AND initial_waiting <= 1.7976931348623157e308);

ALTER TABLE sale_times ADD COLUMN lost_cost DOUBLE PRECISION CONSTRAINT sale_times__lost_cost CHECK (typeof(lost_cost) IN ('real', 'null') AND lost_cost >= 0 AND lost_cost <= 1.7976931348623157e308);

ALTER TABLE sale_times ADD COLUMN late_cost DOUBLE PRECISION CONSTRAINT sale_times__late_cost CHECK (typeof(late_cost) IN ('real', 'null') AND late_cost >= 0 AND late_cost <= 1.7976931348623157e308);

ALTER TABLE receipts ADD COLUMN age BIGINT CONSTRAINT receipts__age CHECK (typeof(age) IN ('integer', 'null') AND age >= 0 AND age <= 1000000000);

ALTER TABLE receipts ADD COLUMN unit_cost DOUBLE PRECISION CONSTRAINT receipts__unit_cost CHECK (typeof(unit_cost) IN ('real', 'null') AND unit_cost >= -1.7976931348623157e308 AND unit_cost <= 1.7976931348623157e308);

CREATE TABLE receipt_ages (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT receipt_ages__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT receipt_ages__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT receipt_ages__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    age BIGINT NOT NULL CONSTRAINT receipt_ages__age CHECK (typeof(age) IN ('integer', 'null') AND age >= 0 AND age <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT receipt_ages__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, period, age),
    FOREIGN KEY (site, material, period) REFERENCES receipts (site, material, period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE orders ADD COLUMN max_age BIGINT CONSTRAINT orders__max_age CHECK (typeof(max_age) IN ('integer', 'null') AND max_age >= 0 AND max_age <= 1000000000);

ALTER TABLE stocks ADD COLUMN min_cover DOUBLE PRECISION CONSTRAINT stocks__min_cover CHECK (typeof(min_cover) IN ('real', 'null') AND min_cover >= 0 AND min_cover <= 1.7976931348623157e308);

ALTER TABLE stocks ADD COLUMN initial_cost DOUBLE PRECISION CONSTRAINT stocks__initial_cost CHECK (typeof(initial_cost) IN ('real', 'null') AND initial_cost >= -1.7976931348623157e308 AND initial_cost <= 1.7976931348623157e308);

ALTER TABLE stock_times ADD COLUMN min_cover DOUBLE PRECISION CONSTRAINT stock_times__min_cover CHECK (typeof(min_cover) IN ('real', 'null') AND min_cover >= 0 AND min_cover <= 1.7976931348623157e308);

CREATE TABLE initial_ages (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT initial_ages__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT initial_ages__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    age BIGINT NOT NULL CONSTRAINT initial_ages__age CHECK (typeof(age) IN ('integer', 'null') AND age >= 0 AND age <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT initial_ages__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, age),
    FOREIGN KEY (site, material) REFERENCES stocks (site, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE facilities ADD COLUMN initial_group TEXT CONSTRAINT facilities__initial_group CHECK (typeof(initial_group) IN ('text', 'null') AND trim(initial_group) <> '');

ALTER TABLE facilities ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT facilities__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT facilities__open_cost CHECK (typeof(open_cost) IN ('real', 'null') AND open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT facilities__close_cost CHECK (typeof(close_cost) IN ('real', 'null') AND close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN starts_closed BOOLEAN DEFAULT false CONSTRAINT facilities__starts_closed CHECK (typeof(starts_closed) IN ('integer', 'null') AND starts_closed IN (0, 1));

ALTER TABLE facilities ADD COLUMN unit TEXT CONSTRAINT facilities__unit CHECK (typeof(unit) IN ('text', 'null') AND trim(unit) <> '');

ALTER TABLE facility_times ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT facility_times__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT facility_times__open_cost CHECK (typeof(open_cost) IN ('real', 'null') AND open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT facility_times__close_cost CHECK (typeof(close_cost) IN ('real', 'null') AND close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

CREATE TABLE changeovers (
    facility TEXT NOT NULL CONSTRAINT changeovers__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    from_group TEXT NOT NULL CONSTRAINT changeovers__from_group CHECK (typeof(from_group) IN ('text', 'null') AND trim(from_group) <> ''),
    to_group TEXT NOT NULL CONSTRAINT changeovers__to_group CHECK (typeof(to_group) IN ('text', 'null') AND trim(to_group) <> ''),
    cost DOUBLE PRECISION CONSTRAINT changeovers__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= 0 AND cost <= 1.7976931348623157e308),
    time DOUBLE PRECISION CONSTRAINT changeovers__time CHECK (typeof(time) IN ('real', 'null') AND time >= 0 AND time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, from_group, to_group),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE changeover_times (
    facility TEXT NOT NULL CONSTRAINT changeover_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    from_group TEXT NOT NULL CONSTRAINT changeover_times__from_group CHECK (typeof(from_group) IN ('text', 'null') AND trim(from_group) <> ''),
    to_group TEXT NOT NULL CONSTRAINT changeover_times__to_group CHECK (typeof(to_group) IN ('text', 'null') AND trim(to_group) <> ''),
    period BIGINT NOT NULL CONSTRAINT changeover_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT changeover_times__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= 0 AND cost <= 1.7976931348623157e308),
    time DOUBLE PRECISION CONSTRAINT changeover_times__time CHECK (typeof(time) IN ('real', 'null') AND time >= 0 AND time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, from_group, to_group, period),
    FOREIGN KEY (facility, from_group, to_group) REFERENCES changeovers (facility, from_group, to_group) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE activities ADD COLUMN setup_group TEXT CONSTRAINT activities__setup_group CHECK (typeof(setup_group) IN ('text', 'null') AND trim(setup_group) <> '');

ALTER TABLE activities ADD COLUMN under_way DOUBLE PRECISION CONSTRAINT activities__under_way CHECK (typeof(under_way) IN ('real', 'null') AND under_way >= 0 AND under_way <= 1.7976931348623157e308);

ALTER TABLE activity_times ADD COLUMN under_way DOUBLE PRECISION CONSTRAINT activity_times__under_way CHECK (typeof(under_way) IN ('real', 'null') AND under_way >= 0 AND under_way <= 1.7976931348623157e308);

CREATE TABLE activity_resources (
    facility TEXT NOT NULL CONSTRAINT activity_resources__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_resources__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    resource TEXT NOT NULL CONSTRAINT activity_resources__resource CHECK (typeof(resource) IN ('text', 'null') AND trim(resource) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_resources__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_resources__setup_time CHECK (typeof(setup_time) IN ('real', 'null') AND setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, resource),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (resource) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_resource_times (
    facility TEXT NOT NULL CONSTRAINT activity_resource_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_resource_times__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    resource TEXT NOT NULL CONSTRAINT activity_resource_times__resource CHECK (typeof(resource) IN ('text', 'null') AND trim(resource) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_resource_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_resource_times__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_resource_times__setup_time CHECK (typeof(setup_time) IN ('real', 'null') AND setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, resource, period),
    FOREIGN KEY (facility, activity, resource) REFERENCES activity_resources (facility, activity, resource) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE activity_outputs ADD COLUMN cost_share DOUBLE PRECISION CONSTRAINT activity_outputs__cost_share CHECK (typeof(cost_share) IN ('real', 'null') AND cost_share >= 0 AND cost_share <= 1.7976931348623157e308);

ALTER TABLE measure_terms DROP CONSTRAINT measure_terms__source, ADD CONSTRAINT measure_terms__source CHECK (typeof(source) IN ('text', 'null') AND source IN ('purchases', 'sales', 'deliveries', 'stocks', 'conversions', 'activities', 'setups', 'inputs', 'outputs', 'facilities', 'arcs', 'shipments', 'backlog', 'cancellations', 'revenue', 'cost', 'lost_sales', 'scrap', 'changeovers', 'open_sites', 'open_facilities'));

ALTER TABLE measure_terms ADD COLUMN resource TEXT CONSTRAINT measure_terms__resource CHECK (typeof(resource) IN ('text', 'null') AND trim(resource) <> '') REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE measure_terms ADD COLUMN from_group TEXT CONSTRAINT measure_terms__from_group CHECK (typeof(from_group) IN ('text', 'null') AND trim(from_group) <> '');

ALTER TABLE measure_terms ADD COLUMN to_group TEXT CONSTRAINT measure_terms__to_group CHECK (typeof(to_group) IN ('text', 'null') AND trim(to_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN resource TEXT CONSTRAINT scenario_changes__resource CHECK (typeof(resource) IN ('text', 'null') AND trim(resource) <> '') REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN from_group TEXT CONSTRAINT scenario_changes__from_group CHECK (typeof(from_group) IN ('text', 'null') AND trim(from_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN to_group TEXT CONSTRAINT scenario_changes__to_group CHECK (typeof(to_group) IN ('text', 'null') AND trim(to_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN known_from BIGINT CONSTRAINT scenario_changes__known_from CHECK (typeof(known_from) IN ('integer', 'null') AND known_from >= 1 AND known_from <= 1000000000);

ALTER TABLE runs ADD COLUMN format TEXT;

ALTER TABLE runs ADD COLUMN rules TEXT;

ALTER TABLE sweep_cases ADD COLUMN line_lost_sales DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_scrap DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_changeovers DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_fixed DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_opening DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_closing DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN line_rules DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN fill_rate DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN unserved DOUBLE PRECISION;

ALTER TABLE sweep_cases ADD COLUMN shortages TEXT;

CREATE TABLE undo_log (
    change_id BIGINT NOT NULL,
    kind TEXT,
    made_at TEXT,
    description TEXT,
    counts TEXT,
    tables_hash TEXT,
    data BLOB NOT NULL,
    run_id BIGINT,
    periods BIGINT,
    PRIMARY KEY (change_id)
);

ALTER TABLE result_purchases ADD COLUMN arrival_period BIGINT;

ALTER TABLE result_sales ADD COLUMN lost DOUBLE PRECISION;

ALTER TABLE result_sales ADD COLUMN waiting DOUBLE PRECISION;

ALTER TABLE result_stocks ADD COLUMN cover_needed DOUBLE PRECISION;

ALTER TABLE result_facilities ADD COLUMN is_open BIGINT;

ALTER TABLE result_facilities ADD COLUMN is_kept_open BIGINT;

ALTER TABLE result_facilities ADD COLUMN start_group TEXT;

CREATE TABLE result_sites (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    period BIGINT NOT NULL,
    is_open BIGINT,
    PRIMARY KEY (run_id, site, period)
) WITHOUT ROWID;

CREATE TABLE result_changeovers (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    period BIGINT NOT NULL,
    step BIGINT NOT NULL,
    from_group TEXT,
    to_group TEXT,
    cost DOUBLE PRECISION,
    time DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, period, step)
) WITHOUT ROWID;

CREATE TABLE result_scrap (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period)
) WITHOUT ROWID;

CREATE TABLE result_ages (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    age BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period, age)
) WITHOUT ROWID;

CREATE TABLE result_arc_ages (
    run_id BIGINT NOT NULL,
    origin TEXT NOT NULL,
    destination TEXT NOT NULL,
    mode TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    age BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, origin, destination, mode, material, period, age)
) WITHOUT ROWID;

ALTER TABLE result_orders ADD COLUMN price DOUBLE PRECISION;

CREATE TABLE result_margins (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    customer TEXT NOT NULL,
    period BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    quantity DOUBLE PRECISION,
    revenue DOUBLE PRECISION,
    material_cost DOUBLE PRECISION,
    making_cost DOUBLE PRECISION,
    transport_cost DOUBLE PRECISION,
    holding_cost DOUBLE PRECISION,
    margin DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, customer, period, order_id)
) WITHOUT ROWID;

CREATE TABLE result_unassigned (
    run_id BIGINT NOT NULL,
    line TEXT NOT NULL,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, line)
) WITHOUT ROWID;

CREATE TABLE result_rules (
    run_id BIGINT NOT NULL,
    rule TEXT NOT NULL,
    "index" TEXT NOT NULL,
    value DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    PRIMARY KEY (run_id, rule, "index")
) WITHOUT ROWID;

CREATE TABLE result_times (
    run_id BIGINT NOT NULL,
    period BIGINT NOT NULL,
    label TEXT,
    start_date TEXT,
    end_date TEXT,
    PRIMARY KEY (run_id, period)
) WITHOUT ROWID;

ALTER TABLE result_limits ADD COLUMN resource TEXT;

ALTER TABLE result_limits ADD COLUMN from_group TEXT;

ALTER TABLE result_limits ADD COLUMN to_group TEXT;

ALTER TABLE result_limits ADD COLUMN rule TEXT;

ALTER TABLE result_limits ADD COLUMN "index" TEXT;

ALTER TABLE result_conflicts ADD COLUMN resource TEXT;

ALTER TABLE result_conflicts ADD COLUMN from_group TEXT;

ALTER TABLE result_conflicts ADD COLUMN to_group TEXT;

ALTER TABLE result_conflicts ADD COLUMN rule TEXT;

ALTER TABLE result_conflicts ADD COLUMN "index" TEXT;

DROP TRIGGER settings_replace_blank;

CREATE TRIGGER settings_replace_blank BEFORE INSERT ON settings FOR EACH ROW BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL AND end_date IS NULL AND time_limit IS NULL AND gap IS NULL; END;

CREATE OR REPLACE VIEW run_bottlenecks AS
SELECT l.run_id, l.table_name, l.column_name, l.site, l.material, l.family, l.supplier, l.customer, l.facility, l.activity, l.storage_area, l.to_material, l.constituent, l.origin, l.destination, l.mode, l.vehicle, l.order_id, l.measure,
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction,
    l.resource, l.from_group, l.to_group, l.rule, l."index"
FROM result_limits l JOIN runs r ON r.run_id = l.run_id;

CREATE VIEW run_service AS
SELECT run_id, site, material, customer, sum(demand) AS demand, sum(served) AS served,
    sum(CASE WHEN late > 1e-9 * served THEN late ELSE 0 END) AS served_late,
    sum(CASE WHEN unserved > 1e-9 * demand THEN unserved ELSE 0 END) AS unserved,
    sum(served) / nullif(sum(demand), 0) AS fill_rate, sum(demand * price) AS demand_value,
    sum(CASE WHEN unserved > 1e-9 * demand THEN unserved * price ELSE 0 END) AS unserved_value
FROM (
    SELECT run_id, site, material, customer,
        CASE WHEN period = 1 AND quantity + lost + waiting > max_qty * (1 + 1e-9) THEN quantity + lost + waiting
            ELSE max_qty END AS demand, quantity AS served, quantity - max_qty AS late,
        coalesce(lost, max_qty - quantity) AS unserved, price
    FROM result_sales WHERE max_qty IS NOT NULL
    UNION ALL SELECT run_id, site, material, customer, quantity, delivered, delivered - quantity + late_qty,
        quantity - delivered, coalesce(price, 0)
    FROM result_orders
) asked
GROUP BY run_id, site, material, customer;

CREATE VIEW plan_sites AS
SELECT * FROM result_sites WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_changeovers AS
SELECT * FROM result_changeovers WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_scrap AS
SELECT * FROM result_scrap WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_ages AS
SELECT * FROM result_ages WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_arc_ages AS
SELECT * FROM result_arc_ages WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_margins AS
SELECT * FROM result_margins WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_unassigned AS
SELECT * FROM result_unassigned WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_rules AS
SELECT * FROM result_rules WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_times AS
SELECT * FROM result_times WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_service AS
SELECT * FROM run_service WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW periods AS
WITH starts AS (SELECT datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 2)) AS a,
    datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 1)) AS b,
    datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 0)) AS c
), steps AS (SELECT a, b, c, (CAST(strftime('%Y', c) AS INTEGER) * 12 + CAST(strftime('%m', c) AS INTEGER)) - (CAST(strftime('%Y', b) AS INTEGER) * 12 + CAST(strftime('%m', b) AS INTEGER)) AS months,
    (strftime('%s', c) - strftime('%s', b)) AS seconds,
    CASE WHEN CAST(strftime('%d', b) AS INTEGER) = CAST(strftime('%d', b, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER) AND CAST(strftime('%d', c) AS INTEGER) = CAST(strftime('%d', c, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER) THEN 31
        ELSE max(CAST(strftime('%d', b) AS INTEGER), CAST(strftime('%d', c) AS INTEGER)) END AS anchor
    FROM starts
), ending AS (SELECT CASE WHEN months > 0 AND time(b) = time(c)
        AND CAST(strftime('%d', b) AS INTEGER) = min(anchor, CAST(strftime('%d', b, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER))
        AND CAST(strftime('%d', c) AS INTEGER) = min(anchor, CAST(strftime('%d', c, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER))
        AND (a IS NULL OR (strftime('%s', b) - strftime('%s', a)) <> seconds OR CAST(strftime('%d', a) AS INTEGER) = min(anchor, CAST(strftime('%d', a, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER)))
    THEN datetime(c, (1 - strftime('%d', c)) || ' days', months || ' months', (min(anchor, CAST(strftime('%d', c, 'start of month', (months + 1) || ' months', '-1 day') AS INTEGER)) - 1) || ' days')
    ELSE datetime(c, seconds || ' seconds') END AS moment
    FROM steps
), written AS (SELECT strftime('%Y-%m-%dT%H:%M', moment) AS stamp FROM ending)
SELECT period, label, start_date, CASE WHEN start_date IS NOT NULL THEN coalesce(
    lead(start_date) OVER (ORDER BY period),
    (SELECT max(end_date) FROM settings),
    (SELECT CASE WHEN length(start_date) = 10 THEN replace(stamp, 'T00:00', '') ELSE stamp END FROM written)
) END AS end_date
FROM times;
