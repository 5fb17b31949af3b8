ALTER TABLE settings ADD COLUMN end_date TEXT CONSTRAINT settings__end_date CHECK (trim(end_date) <> '');

ALTER TABLE settings ADD COLUMN time_limit DOUBLE PRECISION CONSTRAINT settings__time_limit CHECK (time_limit >= 0 AND time_limit <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN gap DOUBLE PRECISION CONSTRAINT settings__gap CHECK (gap >= 0 AND gap <= 1);

ALTER TABLE times ADD COLUMN start_date TEXT CONSTRAINT times__start_date CHECK (trim(start_date) <> '');

ALTER TABLE sites ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT sites__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT sites__open_cost CHECK (open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT sites__close_cost CHECK (close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

ALTER TABLE sites ADD COLUMN starts_closed BOOLEAN DEFAULT false;

ALTER TABLE sites ADD COLUMN max_origins BIGINT CONSTRAINT sites__max_origins CHECK (max_origins >= 0 AND max_origins <= 1000000000);

ALTER TABLE sites ADD COLUMN latitude DOUBLE PRECISION CONSTRAINT sites__latitude CHECK (latitude >= -90 AND latitude <= 90);

ALTER TABLE sites ADD COLUMN longitude DOUBLE PRECISION CONSTRAINT sites__longitude CHECK (longitude >= -180 AND longitude <= 180);

CREATE TABLE site_times (
    site TEXT NOT NULL CONSTRAINT site_times__site CHECK (trim(site) <> ''),
    period BIGINT NOT NULL CONSTRAINT site_times__period CHECK (period >= 1 AND period <= 1000000000),
    fixed_cost DOUBLE PRECISION CONSTRAINT site_times__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    open_cost DOUBLE PRECISION CONSTRAINT site_times__open_cost CHECK (open_cost >= 0 AND open_cost <= 1.7976931348623157e308),
    close_cost DOUBLE PRECISION CONSTRAINT site_times__close_cost CHECK (close_cost >= 0 AND close_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, period),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE materials ADD COLUMN shelf_life BIGINT CONSTRAINT materials__shelf_life CHECK (shelf_life >= 0 AND shelf_life <= 1000000000);

ALTER TABLE materials ADD COLUMN scrap_cost DOUBLE PRECISION CONSTRAINT materials__scrap_cost CHECK (scrap_cost >= -1.7976931348623157e308 AND scrap_cost <= 1.7976931348623157e308);

ALTER TABLE purchases ADD COLUMN lead_time BIGINT CONSTRAINT purchases__lead_time CHECK (lead_time >= 0 AND lead_time <= 1000000000);

ALTER TABLE purchase_times ADD COLUMN lead_time BIGINT CONSTRAINT purchase_times__lead_time CHECK (lead_time >= 0 AND lead_time <= 1000000000);

ALTER TABLE sales ADD COLUMN lost_cost DOUBLE PRECISION CONSTRAINT sales__lost_cost CHECK (lost_cost >= 0 AND lost_cost <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN late_cost DOUBLE PRECISION CONSTRAINT sales__late_cost CHECK (late_cost >= 0 AND late_cost <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN max_age BIGINT CONSTRAINT sales__max_age CHECK (max_age >= 0 AND max_age <= 1000000000);

ALTER TABLE sales ADD COLUMN initial_waiting DOUBLE PRECISION CONSTRAINT sales__initial_waiting CHECK (initial_waiting >= 0 AND initial_waiting <= 1.7976931348623157e308);

ALTER TABLE sale_times ADD COLUMN lost_cost DOUBLE PRECISION CONSTRAINT sale_times__lost_cost CHECK (lost_cost >= 0 AND lost_cost <= 1.7976931348623157e308);

ALTER TABLE sale_times ADD COLUMN late_cost DOUBLE PRECISION CONSTRAINT sale_times__late_cost CHECK (late_cost >= 0 AND late_cost <= 1.7976931348623157e308);

ALTER TABLE receipts ADD COLUMN age BIGINT CONSTRAINT receipts__age CHECK (age >= 0 AND age <= 1000000000);

ALTER TABLE receipts ADD COLUMN unit_cost DOUBLE PRECISION CONSTRAINT receipts__unit_cost CHECK (unit_cost >= -1.7976931348623157e308 AND unit_cost <= 1.7976931348623157e308);

CREATE TABLE receipt_ages (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT receipt_ages__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT receipt_ages__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT receipt_ages__period CHECK (period >= 1 AND period <= 1000000000),
    age BIGINT NOT NULL CONSTRAINT receipt_ages__age CHECK (age >= 0 AND age <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT receipt_ages__quantity CHECK (quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, period, age),
    FOREIGN KEY (site, material, period) REFERENCES receipts (site, material, period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE orders ADD COLUMN max_age BIGINT CONSTRAINT orders__max_age CHECK (max_age >= 0 AND max_age <= 1000000000);

ALTER TABLE stocks ADD COLUMN min_cover DOUBLE PRECISION CONSTRAINT stocks__min_cover CHECK (min_cover >= 0 AND min_cover <= 1.7976931348623157e308);

ALTER TABLE stocks ADD COLUMN initial_cost DOUBLE PRECISION CONSTRAINT stocks__initial_cost CHECK (initial_cost >= -1.7976931348623157e308 AND initial_cost <= 1.7976931348623157e308);

ALTER TABLE stock_times ADD COLUMN min_cover DOUBLE PRECISION CONSTRAINT stock_times__min_cover CHECK (min_cover >= 0 AND min_cover <= 1.7976931348623157e308);

CREATE TABLE initial_ages (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT initial_ages__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT initial_ages__material CHECK (trim(material) <> ''),
    age BIGINT NOT NULL CONSTRAINT initial_ages__age CHECK (age >= 0 AND age <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT initial_ages__quantity CHECK (quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, age),
    FOREIGN KEY (site, material) REFERENCES stocks (site, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE facilities ADD COLUMN initial_group TEXT CONSTRAINT facilities__initial_group CHECK (trim(initial_group) <> '');

ALTER TABLE facilities ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT facilities__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT facilities__open_cost CHECK (open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT facilities__close_cost CHECK (close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN starts_closed BOOLEAN DEFAULT false;

ALTER TABLE facilities ADD COLUMN unit TEXT CONSTRAINT facilities__unit CHECK (trim(unit) <> '');

ALTER TABLE facility_times ADD COLUMN fixed_cost DOUBLE PRECISION CONSTRAINT facility_times__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN open_cost DOUBLE PRECISION CONSTRAINT facility_times__open_cost CHECK (open_cost >= 0 AND open_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN close_cost DOUBLE PRECISION CONSTRAINT facility_times__close_cost CHECK (close_cost >= 0 AND close_cost <= 1.7976931348623157e308);

CREATE TABLE changeovers (
    facility TEXT NOT NULL CONSTRAINT changeovers__facility CHECK (trim(facility) <> ''),
    from_group TEXT NOT NULL CONSTRAINT changeovers__from_group CHECK (trim(from_group) <> ''),
    to_group TEXT NOT NULL CONSTRAINT changeovers__to_group CHECK (trim(to_group) <> ''),
    cost DOUBLE PRECISION CONSTRAINT changeovers__cost CHECK (cost >= 0 AND cost <= 1.7976931348623157e308),
    time DOUBLE PRECISION CONSTRAINT changeovers__time CHECK (time >= 0 AND time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, from_group, to_group),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE changeover_times (
    facility TEXT NOT NULL CONSTRAINT changeover_times__facility CHECK (trim(facility) <> ''),
    from_group TEXT NOT NULL CONSTRAINT changeover_times__from_group CHECK (trim(from_group) <> ''),
    to_group TEXT NOT NULL CONSTRAINT changeover_times__to_group CHECK (trim(to_group) <> ''),
    period BIGINT NOT NULL CONSTRAINT changeover_times__period CHECK (period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT changeover_times__cost CHECK (cost >= 0 AND cost <= 1.7976931348623157e308),
    time DOUBLE PRECISION CONSTRAINT changeover_times__time CHECK (time >= 0 AND time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, from_group, to_group, period),
    FOREIGN KEY (facility, from_group, to_group) REFERENCES changeovers (facility, from_group, to_group) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE activities ADD COLUMN setup_group TEXT CONSTRAINT activities__setup_group CHECK (trim(setup_group) <> '');

ALTER TABLE activities ADD COLUMN under_way DOUBLE PRECISION CONSTRAINT activities__under_way CHECK (under_way >= 0 AND under_way <= 1.7976931348623157e308);

ALTER TABLE activity_times ADD COLUMN under_way DOUBLE PRECISION CONSTRAINT activity_times__under_way CHECK (under_way >= 0 AND under_way <= 1.7976931348623157e308);

CREATE TABLE activity_resources (
    facility TEXT NOT NULL CONSTRAINT activity_resources__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_resources__activity CHECK (trim(activity) <> ''),
    resource TEXT NOT NULL CONSTRAINT activity_resources__resource CHECK (trim(resource) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_resources__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_resources__setup_time CHECK (setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, resource),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (resource) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_resource_times (
    facility TEXT NOT NULL CONSTRAINT activity_resource_times__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_resource_times__activity CHECK (trim(activity) <> ''),
    resource TEXT NOT NULL CONSTRAINT activity_resource_times__resource CHECK (trim(resource) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_resource_times__period CHECK (period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_resource_times__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_resource_times__setup_time CHECK (setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, resource, period),
    FOREIGN KEY (facility, activity, resource) REFERENCES activity_resources (facility, activity, resource) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE activity_outputs ADD COLUMN cost_share DOUBLE PRECISION CONSTRAINT activity_outputs__cost_share CHECK (cost_share >= 0 AND cost_share <= 1.7976931348623157e308);

ALTER TABLE measure_terms DROP CONSTRAINT measure_terms__source, ADD CONSTRAINT measure_terms__source CHECK (source IN ('purchases', 'sales', 'deliveries', 'stocks', 'conversions', 'activities', 'setups', 'inputs', 'outputs', 'facilities', 'arcs', 'shipments', 'backlog', 'cancellations', 'revenue', 'cost', 'lost_sales', 'scrap', 'changeovers', 'open_sites', 'open_facilities'));

ALTER TABLE measure_terms ADD COLUMN resource TEXT CONSTRAINT measure_terms__resource CHECK (trim(resource) <> '') REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE measure_terms ADD COLUMN from_group TEXT CONSTRAINT measure_terms__from_group CHECK (trim(from_group) <> '');

ALTER TABLE measure_terms ADD COLUMN to_group TEXT CONSTRAINT measure_terms__to_group CHECK (trim(to_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN resource TEXT CONSTRAINT scenario_changes__resource CHECK (trim(resource) <> '') REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN from_group TEXT CONSTRAINT scenario_changes__from_group CHECK (trim(from_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN to_group TEXT CONSTRAINT scenario_changes__to_group CHECK (trim(to_group) <> '');

ALTER TABLE scenario_changes ADD COLUMN known_from BIGINT CONSTRAINT scenario_changes__known_from CHECK (known_from >= 1 AND known_from <= 1000000000);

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
    data BYTEA NOT NULL,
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
);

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
);

CREATE TABLE result_scrap (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period)
);

CREATE TABLE result_ages (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    age BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period, age)
);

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
);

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
);

CREATE TABLE result_unassigned (
    run_id BIGINT NOT NULL,
    line TEXT NOT NULL,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, line)
);

CREATE TABLE result_rules (
    run_id BIGINT NOT NULL,
    rule TEXT NOT NULL,
    "index" TEXT NOT NULL,
    value DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    PRIMARY KEY (run_id, rule, "index")
);

CREATE TABLE result_times (
    run_id BIGINT NOT NULL,
    period BIGINT NOT NULL,
    label TEXT,
    start_date TEXT,
    end_date TEXT,
    PRIMARY KEY (run_id, period)
);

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

CREATE OR REPLACE FUNCTION settings_replace_blank() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL AND end_date IS NULL AND time_limit IS NULL AND gap IS NULL; RETURN NEW; END $$;

CREATE OR REPLACE VIEW run_figures AS
SELECT run_id, 'money' AS section, 'objective_value' AS figure, objective_value AS value FROM runs WHERE objective_value IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'profit' AS figure, profit AS value FROM runs WHERE profit IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'revenue' AS figure, revenue AS value FROM runs WHERE revenue IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'cost' AS figure, cost AS value FROM runs WHERE cost IS NOT NULL
UNION ALL SELECT run_id, 'line', line, sum(amount) FROM result_profit GROUP BY run_id, line
UNION ALL SELECT run_id, 'measure', measure, sum(quantity) FROM result_measures GROUP BY run_id, measure
UNION ALL SELECT run_id, 'orders', status, count(*) FROM result_orders GROUP BY run_id, status
UNION ALL SELECT run_id, 'utilization', facility, 100 * sum(used) / sum(max_capacity)
    FROM result_facilities WHERE max_capacity > 0 GROUP BY run_id, facility;

CREATE OR REPLACE VIEW run_bottlenecks AS
SELECT l.run_id, l.table_name, l.column_name, l.site, l.material, l.family, l.supplier, l.customer, l.facility, l.activity, l.storage_area, l.to_material, l.constituent, l.origin, l.destination, l.mode, l.vehicle, l.order_id, l.measure,
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction,
    l.resource, l.from_group, l.to_group, l.rule, l."index"
FROM result_limits l JOIN runs r ON r.run_id = l.run_id;

CREATE OR REPLACE VIEW run_critical_facilities AS
SELECT f.run_id, f.facility, count(*) AS binding_periods, sum(abs(f.dual)) AS worth,
    max(abs(f.dual)) AS best_period_worth, sum(f.vendored) AS vendored
FROM result_facilities f JOIN runs r ON r.run_id = f.run_id
WHERE f.dual * r.sense > 0
GROUP BY f.run_id, f.facility;

CREATE OR REPLACE VIEW run_products_needing_attention AS
SELECT run_id, site, material, customer, CASE WHEN total > 0 THEN 'forced' ELSE 'not_sold' END AS reason,
    periods, held AS quantity, period, price, break_even_price
FROM (
    SELECT s.*, count(*) OVER sale AS periods, sum(quantity) OVER sale AS held,
        row_number() OVER (sale ORDER BY break_even_price IS NULL, break_even_price - price, period) AS nearest
    FROM (
        SELECT result_sales.*, sum(quantity) OVER (PARTITION BY run_id, site, material, customer) AS total
        FROM result_sales
    ) s
    WHERE (total = 0 AND price > 0 AND coalesce(max_qty, 1) > 0) OR (quantity > 0 AND break_even_price > price)
    WINDOW sale AS (PARTITION BY run_id, site, material, customer)
) ranked
WHERE nearest = 1;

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

CREATE OR REPLACE VIEW plan_purchases AS
SELECT * FROM result_purchases WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_sales AS
SELECT * FROM result_sales WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_stocks AS
SELECT * FROM result_stocks WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_conversions AS
SELECT * FROM result_conversions WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_activities AS
SELECT * FROM result_activities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_arcs AS
SELECT * FROM result_arcs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_storage_areas AS
SELECT * FROM result_storage_areas WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_storage_materials AS
SELECT * FROM result_storage_materials WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_facility_inputs AS
SELECT * FROM result_facility_inputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_facility_outputs AS
SELECT * FROM result_facility_outputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_blend_inputs AS
SELECT * FROM result_blend_inputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_measures AS
SELECT * FROM result_measures WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_facilities AS
SELECT * FROM result_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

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

CREATE OR REPLACE VIEW plan_balances AS
SELECT * FROM result_balances WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_orders AS
SELECT * FROM result_orders WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_deliveries AS
SELECT * FROM result_deliveries WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_backlog AS
SELECT * FROM result_backlog WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_trips AS
SELECT * FROM result_trips WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_compositions AS
SELECT * FROM result_compositions WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_profit AS
SELECT * FROM result_profit WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_margins AS
SELECT * FROM result_margins WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_unassigned AS
SELECT * FROM result_unassigned WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_rules AS
SELECT * FROM result_rules WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_times AS
SELECT * FROM result_times WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_limits AS
SELECT * FROM result_limits WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_conflicts AS
SELECT * FROM result_conflicts WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_figures AS
SELECT * FROM run_figures WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_bottlenecks AS
SELECT * FROM run_bottlenecks WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_critical_facilities AS
SELECT * FROM run_critical_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_idle_facilities AS
SELECT * FROM run_idle_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_products_needing_attention AS
SELECT * FROM run_products_needing_attention WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_service AS
SELECT * FROM run_service WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_run AS
SELECT * FROM runs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW periods AS
WITH starts AS MATERIALIZED (SELECT CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 2) AS timestamp) AS a,
    CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 1) AS timestamp) AS b,
    CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 0) AS timestamp) AS c
), steps AS MATERIALIZED (SELECT a, b, c, (CAST(extract(year FROM c) AS integer) * 12 + CAST(extract(month FROM c) AS integer)) - (CAST(extract(year FROM b) AS integer) * 12 + CAST(extract(month FROM b) AS integer)) AS months,
    extract(epoch FROM c - b) AS seconds,
    CASE WHEN CAST(extract(day FROM b) AS integer) = CAST(extract(day FROM date_trunc('month', b) + make_interval(0, 0 + 1, 0, -1)) AS int) AND CAST(extract(day FROM c) AS integer) = CAST(extract(day FROM date_trunc('month', c) + make_interval(0, 0 + 1, 0, -1)) AS int) THEN 31
        ELSE greatest(CAST(extract(day FROM b) AS integer), CAST(extract(day FROM c) AS integer)) END AS anchor
    FROM starts
), ending AS MATERIALIZED (SELECT CASE WHEN months > 0 AND CAST(b AS time) = CAST(c AS time)
        AND CAST(extract(day FROM b) AS integer) = least(anchor, CAST(extract(day FROM date_trunc('month', b) + make_interval(0, 0 + 1, 0, -1)) AS int))
        AND CAST(extract(day FROM c) AS integer) = least(anchor, CAST(extract(day FROM date_trunc('month', c) + make_interval(0, 0 + 1, 0, -1)) AS int))
        AND (a IS NULL OR extract(epoch FROM b - a) <> seconds OR CAST(extract(day FROM a) AS integer) = least(anchor, CAST(extract(day FROM date_trunc('month', a) + make_interval(0, 0 + 1, 0, -1)) AS int)))
    THEN c - make_interval(0, 0, 0, CAST(extract(day FROM c) AS int)) + interval '1 day' + make_interval(0, months, 0, least(anchor, CAST(extract(day FROM date_trunc('month', c) + make_interval(0, months + 1, 0, -1)) AS int)) - 1)
    ELSE c + make_interval(secs => seconds) END AS moment
    FROM steps
), written AS MATERIALIZED (SELECT to_char(moment, 'YYYY-MM-DD"T"HH24:MI') AS stamp FROM ending)
SELECT period, label, start_date, CASE WHEN start_date IS NOT NULL THEN coalesce(
    lead(start_date) OVER (ORDER BY period),
    (SELECT max(end_date) FROM settings),
    (SELECT CASE WHEN length(start_date) = 10 THEN replace(stamp, 'T00:00', '') ELSE stamp END FROM written)
) END AS end_date
FROM times;
