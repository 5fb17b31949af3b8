ALTER TABLE settings ADD COLUMN buckets TEXT CONSTRAINT settings__buckets CHECK (trim(buckets) <> '');

ALTER TABLE settings ADD COLUMN rates_per TEXT CONSTRAINT settings__rates_per CHECK (rates_per IN ('day', 'week'));

ALTER TABLE settings ADD COLUMN carrying_rate DOUBLE PRECISION CONSTRAINT settings__carrying_rate CHECK (carrying_rate >= 0 AND carrying_rate <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN consume_back_days DOUBLE PRECISION CONSTRAINT settings__consume_back_days CHECK (consume_back_days >= 0 AND consume_back_days <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN consume_ahead_days DOUBLE PRECISION CONSTRAINT settings__consume_ahead_days CHECK (consume_ahead_days >= 0 AND consume_ahead_days <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN detail_days DOUBLE PRECISION CONSTRAINT settings__detail_days CHECK (detail_days >= 0 AND detail_days <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN description TEXT;

ALTER TABLE materials ADD COLUMN unit_cost DOUBLE PRECISION CONSTRAINT materials__unit_cost CHECK (unit_cost >= 0 AND unit_cost <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN price DOUBLE PRECISION CONSTRAINT materials__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN is_phantom BOOLEAN DEFAULT false;

ALTER TABLE purchases ADD COLUMN lead_days DOUBLE PRECISION CONSTRAINT purchases__lead_days CHECK (lead_days >= 0 AND lead_days <= 1.7976931348623157e308);

CREATE TABLE price_breaks (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT price_breaks__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT price_breaks__material CHECK (trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT price_breaks__supplier CHECK (trim(supplier) <> ''),
    from_qty DOUBLE PRECISION NOT NULL CONSTRAINT price_breaks__from_qty CHECK (from_qty >= 0 AND from_qty <= 1.7976931348623157e308),
    price DOUBLE PRECISION NOT NULL CONSTRAINT price_breaks__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier, from_qty),
    FOREIGN KEY (site, material, supplier) REFERENCES purchases (site, material, supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE sales ADD COLUMN service_level DOUBLE PRECISION CONSTRAINT sales__service_level CHECK (service_level >= 0.5 AND service_level <= 0.999999);

ALTER TABLE sales ADD COLUMN demand_sd DOUBLE PRECISION CONSTRAINT sales__demand_sd CHECK (demand_sd >= 0 AND demand_sd <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN service_days DOUBLE PRECISION CONSTRAINT sales__service_days CHECK (service_days >= 0 AND service_days <= 1.7976931348623157e308);

CREATE TABLE forecasts (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT forecasts__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT forecasts__material CHECK (trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT forecasts__customer CHECK (trim(customer) <> ''),
    from_date TEXT NOT NULL CONSTRAINT forecasts__from_date CHECK (trim(from_date) <> ''),
    to_date TEXT CONSTRAINT forecasts__to_date CHECK (trim(to_date) <> ''),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT forecasts__quantity CHECK (quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer, from_date),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE orders ALTER COLUMN due_period DROP NOT NULL;

ALTER TABLE orders ADD COLUMN due_date TEXT CONSTRAINT orders__due_date CHECK (trim(due_date) <> '');

ALTER TABLE stocks ADD COLUMN cover_days DOUBLE PRECISION CONSTRAINT stocks__cover_days CHECK (cover_days >= 0 AND cover_days <= 1.7976931348623157e308);

ALTER TABLE stocks ADD COLUMN review_days DOUBLE PRECISION CONSTRAINT stocks__review_days CHECK (review_days >= 0 AND review_days <= 1.7976931348623157e308);

CREATE TABLE calendars (
    calendar TEXT NOT NULL CONSTRAINT calendars__calendar CHECK (trim(calendar) <> ''),
    monday DOUBLE PRECISION CONSTRAINT calendars__monday CHECK (monday >= 0 AND monday <= 1.7976931348623157e308),
    tuesday DOUBLE PRECISION CONSTRAINT calendars__tuesday CHECK (tuesday >= 0 AND tuesday <= 1.7976931348623157e308),
    wednesday DOUBLE PRECISION CONSTRAINT calendars__wednesday CHECK (wednesday >= 0 AND wednesday <= 1.7976931348623157e308),
    thursday DOUBLE PRECISION CONSTRAINT calendars__thursday CHECK (thursday >= 0 AND thursday <= 1.7976931348623157e308),
    friday DOUBLE PRECISION CONSTRAINT calendars__friday CHECK (friday >= 0 AND friday <= 1.7976931348623157e308),
    saturday DOUBLE PRECISION CONSTRAINT calendars__saturday CHECK (saturday >= 0 AND saturday <= 1.7976931348623157e308),
    sunday DOUBLE PRECISION CONSTRAINT calendars__sunday CHECK (sunday >= 0 AND sunday <= 1.7976931348623157e308),
    PRIMARY KEY (calendar)
);

CREATE TABLE calendar_days (
    calendar TEXT NOT NULL CONSTRAINT calendar_days__calendar CHECK (trim(calendar) <> ''),
    date TEXT NOT NULL CONSTRAINT calendar_days__date CHECK (trim(date) <> ''),
    to_date TEXT CONSTRAINT calendar_days__to_date CHECK (trim(to_date) <> ''),
    hours DOUBLE PRECISION CONSTRAINT calendar_days__hours CHECK (hours >= 0 AND hours <= 1.7976931348623157e308),
    PRIMARY KEY (calendar, date),
    FOREIGN KEY (calendar) REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE facilities ADD COLUMN calendar TEXT CONSTRAINT facilities__calendar CHECK (trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE facilities ADD COLUMN machines DOUBLE PRECISION CONSTRAINT facilities__machines CHECK (machines >= 0 AND machines <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN efficiency DOUBLE PRECISION CONSTRAINT facilities__efficiency CHECK (efficiency >= 0 AND efficiency <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN overtime_share DOUBLE PRECISION CONSTRAINT facilities__overtime_share CHECK (overtime_share >= 0 AND overtime_share <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN usage_cost DOUBLE PRECISION CONSTRAINT facilities__usage_cost CHECK (usage_cost >= -1.7976931348623157e308 AND usage_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN usage_cost DOUBLE PRECISION CONSTRAINT facility_times__usage_cost CHECK (usage_cost >= -1.7976931348623157e308 AND usage_cost <= 1.7976931348623157e308);

ALTER TABLE activities ADD COLUMN wait_time BIGINT CONSTRAINT activities__wait_time CHECK (wait_time >= 0 AND wait_time <= 1000000000);

ALTER TABLE activity_times ADD COLUMN wait_time BIGINT CONSTRAINT activity_times__wait_time CHECK (wait_time >= 0 AND wait_time <= 1000000000);

CREATE TABLE boms (
    material TEXT NOT NULL CONSTRAINT boms__material CHECK (trim(material) <> ''),
    component TEXT NOT NULL CONSTRAINT boms__component CHECK (trim(component) <> ''),
    line BIGINT NOT NULL DEFAULT 1 CONSTRAINT boms__line CHECK (line >= -1000000000 AND line <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT boms__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    scrap_share DOUBLE PRECISION CONSTRAINT boms__scrap_share CHECK (scrap_share >= 0 AND scrap_share <= 1.7976931348623157e308),
    operation_no BIGINT CONSTRAINT boms__operation_no CHECK (operation_no >= -1000000000 AND operation_no <= 1000000000),
    from_date TEXT CONSTRAINT boms__from_date CHECK (trim(from_date) <> ''),
    to_date TEXT CONSTRAINT boms__to_date CHECK (trim(to_date) <> ''),
    PRIMARY KEY (material, component, line),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (component) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE routings (
    material TEXT NOT NULL CONSTRAINT routings__material CHECK (trim(material) <> ''),
    operation_no BIGINT NOT NULL CONSTRAINT routings__operation_no CHECK (operation_no >= -1000000000 AND operation_no <= 1000000000),
    facility TEXT NOT NULL CONSTRAINT routings__facility CHECK (trim(facility) <> ''),
    run_hours DOUBLE PRECISION CONSTRAINT routings__run_hours CHECK (run_hours >= 0 AND run_hours <= 1.7976931348623157e308),
    setup_hours DOUBLE PRECISION CONSTRAINT routings__setup_hours CHECK (setup_hours >= 0 AND setup_hours <= 1.7976931348623157e308),
    wait_days DOUBLE PRECISION CONSTRAINT routings__wait_days CHECK (wait_days >= 0 AND wait_days <= 1.7976931348623157e308),
    yield_rate DOUBLE PRECISION CONSTRAINT routings__yield_rate CHECK (yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT routings__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT routings__min_batch CHECK (min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT routings__lot_size CHECK (lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    setup_group TEXT CONSTRAINT routings__setup_group CHECK (trim(setup_group) <> ''),
    PRIMARY KEY (material, operation_no, facility),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE arcs ADD COLUMN lead_days DOUBLE PRECISION CONSTRAINT arcs__lead_days CHECK (lead_days >= 0 AND lead_days <= 1.7976931348623157e308);

ALTER TABLE measure_terms ADD COLUMN component TEXT CONSTRAINT measure_terms__component CHECK (trim(component) <> '') REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE measure_terms ADD COLUMN operation_no BIGINT CONSTRAINT measure_terms__operation_no CHECK (operation_no >= -1000000000 AND operation_no <= 1000000000);

ALTER TABLE measure_terms ADD COLUMN calendar TEXT CONSTRAINT measure_terms__calendar CHECK (trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN component TEXT CONSTRAINT scenario_changes__component CHECK (trim(component) <> '') REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN operation_no BIGINT CONSTRAINT scenario_changes__operation_no CHECK (operation_no >= -1000000000 AND operation_no <= 1000000000);

ALTER TABLE scenario_changes ADD COLUMN calendar TEXT CONSTRAINT scenario_changes__calendar CHECK (trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

CREATE TABLE actuals (
    kind TEXT NOT NULL CONSTRAINT actuals__kind CHECK (kind IN ('sell', 'buy', 'make', 'ship')),
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT actuals__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT actuals__material CHECK (trim(material) <> ''),
    date TEXT NOT NULL CONSTRAINT actuals__date CHECK (trim(date) <> ''),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT actuals__quantity CHECK (quantity >= -1.7976931348623157e308 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (kind, site, material, date),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE runs ADD COLUMN name TEXT;

ALTER TABLE runs ADD COLUMN plan_start TEXT;

ALTER TABLE sweep_cases ADD COLUMN line_facilities DOUBLE PRECISION;

ALTER TABLE result_sales ADD COLUMN consumed DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN opening_stock DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN received_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN bought_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN made_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN converted_in_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN shipped_in_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN sold_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN delivered_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN used_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN converted_out_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN shipped_out_qty DOUBLE PRECISION;

ALTER TABLE result_balances ADD COLUMN scrapped_qty DOUBLE PRECISION;

ALTER TABLE result_orders ADD COLUMN overdue_periods BIGINT;

ALTER TABLE result_orders ADD COLUMN due_date TEXT;

ALTER TABLE result_limits ADD COLUMN component TEXT;

ALTER TABLE result_limits ADD COLUMN operation_no BIGINT;

ALTER TABLE result_limits ADD COLUMN calendar TEXT;

ALTER TABLE result_limits ADD COLUMN source TEXT;

ALTER TABLE result_conflicts ADD COLUMN component TEXT;

ALTER TABLE result_conflicts ADD COLUMN operation_no BIGINT;

ALTER TABLE result_conflicts ADD COLUMN calendar TEXT;

ALTER TABLE result_conflicts ADD COLUMN source TEXT;

CREATE INDEX forecasts_by_material ON forecasts (material);

CREATE INDEX boms_by_component ON boms (component);

CREATE INDEX measure_terms_by_component ON measure_terms (component);

CREATE INDEX scenario_changes_by_component ON scenario_changes (component);

CREATE INDEX actuals_by_material ON actuals (material);

CREATE OR REPLACE FUNCTION settings_replace_blank() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL AND end_date IS NULL AND time_limit IS NULL AND gap IS NULL AND buckets IS NULL AND rates_per IS NULL AND carrying_rate IS NULL AND consume_back_days IS NULL AND consume_ahead_days IS NULL AND detail_days IS NULL; RETURN NEW; END $$;

ALTER TABLE settings REPLICA IDENTITY FULL;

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
    l.resource, l.from_group, l.to_group, l.rule, l."index", l.component, l.operation_no, l.calendar, l.source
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

CREATE OR REPLACE VIEW run_service AS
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

CREATE VIEW run_items AS
SELECT b.run_id, b.site, b.material, b.period, b.opening_stock,
    coalesce(b.received_qty, 0) AS received_qty,
    coalesce(b.bought_qty, 0) AS bought_qty,
    coalesce(b.made_qty, 0) AS made_qty,
    coalesce(b.converted_in_qty, 0) AS converted_in_qty,
    coalesce(b.shipped_in_qty, 0) AS shipped_in_qty,
    coalesce(b.sold_qty, 0) AS sold_qty,
    coalesce(b.delivered_qty, 0) AS delivered_qty,
    coalesce(b.used_qty, 0) AS used_qty,
    coalesce(b.converted_out_qty, 0) AS converted_out_qty,
    coalesce(b.shipped_out_qty, 0) AS shipped_out_qty,
    coalesce(b.scrapped_qty, 0) AS scrapped_qty,
    coalesce(s.quantity, 0) AS closing_stock, coalesce(s.safety_stock, 0) AS safety_stock
FROM result_balances b LEFT JOIN result_stocks s
    ON s.run_id = b.run_id AND s.site = b.site AND s.material = b.material AND s.period = b.period
WHERE b.opening_stock IS NOT NULL;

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

CREATE OR REPLACE VIEW plan_sites AS
SELECT * FROM result_sites WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_changeovers AS
SELECT * FROM result_changeovers WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_scrap AS
SELECT * FROM result_scrap WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_ages AS
SELECT * FROM result_ages WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_arc_ages AS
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

CREATE OR REPLACE VIEW plan_margins AS
SELECT * FROM result_margins WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_unassigned AS
SELECT * FROM result_unassigned WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_rules AS
SELECT * FROM result_rules WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_times AS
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

CREATE OR REPLACE VIEW plan_service AS
SELECT * FROM run_service WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_items AS
SELECT * FROM run_items WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW plan_run AS
SELECT * FROM runs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW periods AS
WITH moments AS MATERIALIZED (SELECT CAST(extract(epoch FROM CAST(start_date AS timestamp)) AS bigint) AS t,
    CAST(extract(epoch FROM CAST(start_date AS timestamp)) AS bigint) - lag(CAST(extract(epoch FROM CAST(start_date AS timestamp)) AS bigint)) OVER (ORDER BY period) AS gap
    FROM times
), seen AS MATERIALIZED (SELECT t, gap FROM moments
    WHERE t >= (SELECT max(t) FROM moments WHERE gap IS NULL OR gap >= 604800)
), cycles AS MATERIALIZED (SELECT max(t) AS c,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 1) AS b,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 2) AS a,
    CASE WHEN max(t) - min(t) >= 604800 THEN 604800 WHEN max(t) - min(t) >= 86400 THEN 86400 END AS cycle,
    count(DISTINCT CASE WHEN gap < 604800 THEN gap END) AS lengths
    FROM seen
), pattern AS MATERIALIZED (SELECT cycle - max(mod(c - t + 1209600, cycle)) AS seconds
    FROM cycles, seen WHERE lengths > 1 GROUP BY a, b, c, cycle
    HAVING cycle - max(mod(b - t + 1209600, cycle)) >= c - b OR cycle - max(mod(a - t + 1209600, cycle)) >= b - a
), starts AS MATERIALIZED (SELECT CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 2) AS timestamp) AS a,
    CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 1) AS timestamp) AS b,
    CAST((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 0) AS timestamp) AS c
), steps AS MATERIALIZED (SELECT a, b, c, (CAST(extract(year FROM c) AS integer) * 12 + CAST(extract(month FROM c) AS integer)) - (CAST(extract(year FROM b) AS integer) * 12 + CAST(extract(month FROM b) AS integer)) AS months,
    extract(epoch FROM c - b) AS seconds,
    CASE WHEN CAST(extract(day FROM b) AS integer) = CAST(extract(day FROM date_trunc('month', b) + make_interval(0, 0 + 1, 0, -1)) AS int) AND CAST(extract(day FROM c) AS integer) = CAST(extract(day FROM date_trunc('month', c) + make_interval(0, 0 + 1, 0, -1)) AS int) THEN 31
        ELSE greatest(CAST(extract(day FROM b) AS integer), CAST(extract(day FROM c) AS integer)) END AS anchor
    FROM starts
), ending AS MATERIALIZED (SELECT CASE WHEN (SELECT seconds FROM pattern) IS NOT NULL
    THEN c + make_interval(secs => (SELECT seconds FROM pattern))
    WHEN months > 0 AND CAST(b AS time) = CAST(c AS time)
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
