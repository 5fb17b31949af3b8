ALTER TABLE settings ADD COLUMN buckets TEXT CONSTRAINT settings__buckets CHECK (typeof(buckets) IN ('text', 'null') AND trim(buckets) <> '');

ALTER TABLE settings ADD COLUMN rates_per TEXT CONSTRAINT settings__rates_per CHECK (typeof(rates_per) IN ('text', 'null') AND rates_per IN ('day', 'week'));

ALTER TABLE settings ADD COLUMN carrying_rate DOUBLE PRECISION CONSTRAINT settings__carrying_rate CHECK (typeof(carrying_rate) IN ('real', 'null') AND carrying_rate >= 0 AND carrying_rate <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN consume_back_days DOUBLE PRECISION CONSTRAINT settings__consume_back_days CHECK (typeof(consume_back_days) IN ('real', 'null') AND consume_back_days >= 0 AND consume_back_days <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN consume_ahead_days DOUBLE PRECISION CONSTRAINT settings__consume_ahead_days CHECK (typeof(consume_ahead_days) IN ('real', 'null') AND consume_ahead_days >= 0 AND consume_ahead_days <= 1.7976931348623157e308);

ALTER TABLE settings ADD COLUMN detail_days DOUBLE PRECISION CONSTRAINT settings__detail_days CHECK (typeof(detail_days) IN ('real', 'null') AND detail_days >= 0 AND detail_days <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN description TEXT CONSTRAINT materials__description CHECK (typeof(description) IN ('text', 'null'));

ALTER TABLE materials ADD COLUMN unit_cost DOUBLE PRECISION CONSTRAINT materials__unit_cost CHECK (typeof(unit_cost) IN ('real', 'null') AND unit_cost >= 0 AND unit_cost <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN price DOUBLE PRECISION CONSTRAINT materials__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308);

ALTER TABLE materials ADD COLUMN is_phantom BOOLEAN DEFAULT false CONSTRAINT materials__is_phantom CHECK (typeof(is_phantom) IN ('integer', 'null') AND is_phantom IN (0, 1));

ALTER TABLE purchases ADD COLUMN lead_days DOUBLE PRECISION CONSTRAINT purchases__lead_days CHECK (typeof(lead_days) IN ('real', 'null') AND lead_days >= 0 AND lead_days <= 1.7976931348623157e308);

CREATE TABLE price_breaks (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT price_breaks__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT price_breaks__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT price_breaks__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    from_qty DOUBLE PRECISION NOT NULL CONSTRAINT price_breaks__from_qty CHECK (typeof(from_qty) IN ('real', 'null') AND from_qty >= 0 AND from_qty <= 1.7976931348623157e308),
    price DOUBLE PRECISION NOT NULL CONSTRAINT price_breaks__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier, from_qty),
    FOREIGN KEY (site, material, supplier) REFERENCES purchases (site, material, supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE sales ADD COLUMN service_level DOUBLE PRECISION CONSTRAINT sales__service_level CHECK (typeof(service_level) IN ('real', 'null') AND service_level >= 0.5 AND service_level <= 0.999999);

ALTER TABLE sales ADD COLUMN demand_sd DOUBLE PRECISION CONSTRAINT sales__demand_sd CHECK (typeof(demand_sd) IN ('real', 'null') AND demand_sd >= 0 AND demand_sd <= 1.7976931348623157e308);

ALTER TABLE sales ADD COLUMN service_days DOUBLE PRECISION CONSTRAINT sales__service_days CHECK (typeof(service_days) IN ('real', 'null') AND service_days >= 0 AND service_days <= 1.7976931348623157e308);

CREATE TABLE forecasts (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT forecasts__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT forecasts__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT forecasts__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    from_date TEXT NOT NULL CONSTRAINT forecasts__from_date CHECK (typeof(from_date) IN ('text', 'null') AND trim(from_date) <> ''),
    to_date TEXT CONSTRAINT forecasts__to_date CHECK (typeof(to_date) IN ('text', 'null') AND trim(to_date) <> ''),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT forecasts__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= 0 AND quantity <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer, from_date),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE orders ALTER COLUMN due_period DROP NOT NULL;

ALTER TABLE orders ADD COLUMN due_date TEXT CONSTRAINT orders__due_date CHECK (typeof(due_date) IN ('text', 'null') AND trim(due_date) <> '');

ALTER TABLE stocks ADD COLUMN cover_days DOUBLE PRECISION CONSTRAINT stocks__cover_days CHECK (typeof(cover_days) IN ('real', 'null') AND cover_days >= 0 AND cover_days <= 1.7976931348623157e308);

ALTER TABLE stocks ADD COLUMN review_days DOUBLE PRECISION CONSTRAINT stocks__review_days CHECK (typeof(review_days) IN ('real', 'null') AND review_days >= 0 AND review_days <= 1.7976931348623157e308);

CREATE TABLE calendars (
    calendar TEXT NOT NULL CONSTRAINT calendars__calendar CHECK (typeof(calendar) IN ('text', 'null') AND trim(calendar) <> ''),
    monday DOUBLE PRECISION CONSTRAINT calendars__monday CHECK (typeof(monday) IN ('real', 'null') AND monday >= 0 AND monday <= 1.7976931348623157e308),
    tuesday DOUBLE PRECISION CONSTRAINT calendars__tuesday CHECK (typeof(tuesday) IN ('real', 'null') AND tuesday >= 0 AND tuesday <= 1.7976931348623157e308),
    wednesday DOUBLE PRECISION CONSTRAINT calendars__wednesday CHECK (typeof(wednesday) IN ('real', 'null') AND wednesday >= 0 AND wednesday <= 1.7976931348623157e308),
    thursday DOUBLE PRECISION CONSTRAINT calendars__thursday CHECK (typeof(thursday) IN ('real', 'null') AND thursday >= 0 AND thursday <= 1.7976931348623157e308),
    friday DOUBLE PRECISION CONSTRAINT calendars__friday CHECK (typeof(friday) IN ('real', 'null') AND friday >= 0 AND friday <= 1.7976931348623157e308),
    saturday DOUBLE PRECISION CONSTRAINT calendars__saturday CHECK (typeof(saturday) IN ('real', 'null') AND saturday >= 0 AND saturday <= 1.7976931348623157e308),
    sunday DOUBLE PRECISION CONSTRAINT calendars__sunday CHECK (typeof(sunday) IN ('real', 'null') AND sunday >= 0 AND sunday <= 1.7976931348623157e308),
    PRIMARY KEY (calendar)
);

CREATE TABLE calendar_days (
    calendar TEXT NOT NULL CONSTRAINT calendar_days__calendar CHECK (typeof(calendar) IN ('text', 'null') AND trim(calendar) <> ''),
    date TEXT NOT NULL CONSTRAINT calendar_days__date CHECK (typeof(date) IN ('text', 'null') AND trim(date) <> ''),
    to_date TEXT CONSTRAINT calendar_days__to_date CHECK (typeof(to_date) IN ('text', 'null') AND trim(to_date) <> ''),
    hours DOUBLE PRECISION CONSTRAINT calendar_days__hours CHECK (typeof(hours) IN ('real', 'null') AND hours >= 0 AND hours <= 1.7976931348623157e308),
    PRIMARY KEY (calendar, date),
    FOREIGN KEY (calendar) REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE facilities ADD COLUMN calendar TEXT CONSTRAINT facilities__calendar CHECK (typeof(calendar) IN ('text', 'null') AND trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE facilities ADD COLUMN machines DOUBLE PRECISION CONSTRAINT facilities__machines CHECK (typeof(machines) IN ('real', 'null') AND machines >= 0 AND machines <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN efficiency DOUBLE PRECISION CONSTRAINT facilities__efficiency CHECK (typeof(efficiency) IN ('real', 'null') AND efficiency >= 0 AND efficiency <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN overtime_share DOUBLE PRECISION CONSTRAINT facilities__overtime_share CHECK (typeof(overtime_share) IN ('real', 'null') AND overtime_share >= 0 AND overtime_share <= 1.7976931348623157e308);

ALTER TABLE facilities ADD COLUMN usage_cost DOUBLE PRECISION CONSTRAINT facilities__usage_cost CHECK (typeof(usage_cost) IN ('real', 'null') AND usage_cost >= -1.7976931348623157e308 AND usage_cost <= 1.7976931348623157e308);

ALTER TABLE facility_times ADD COLUMN usage_cost DOUBLE PRECISION CONSTRAINT facility_times__usage_cost CHECK (typeof(usage_cost) IN ('real', 'null') AND usage_cost >= -1.7976931348623157e308 AND usage_cost <= 1.7976931348623157e308);

ALTER TABLE activities ADD COLUMN wait_time BIGINT CONSTRAINT activities__wait_time CHECK (typeof(wait_time) IN ('integer', 'null') AND wait_time >= 0 AND wait_time <= 1000000000);

ALTER TABLE activity_times ADD COLUMN wait_time BIGINT CONSTRAINT activity_times__wait_time CHECK (typeof(wait_time) IN ('integer', 'null') AND wait_time >= 0 AND wait_time <= 1000000000);

CREATE TABLE boms (
    material TEXT NOT NULL CONSTRAINT boms__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    component TEXT NOT NULL CONSTRAINT boms__component CHECK (typeof(component) IN ('text', 'null') AND trim(component) <> ''),
    line BIGINT NOT NULL DEFAULT 1 CONSTRAINT boms__line CHECK (typeof(line) IN ('integer', 'null') AND line >= -1000000000 AND line <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT boms__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    scrap_share DOUBLE PRECISION CONSTRAINT boms__scrap_share CHECK (typeof(scrap_share) IN ('real', 'null') AND scrap_share >= 0 AND scrap_share <= 1.7976931348623157e308),
    operation_no BIGINT CONSTRAINT boms__operation_no CHECK (typeof(operation_no) IN ('integer', 'null') AND operation_no >= -1000000000 AND operation_no <= 1000000000),
    from_date TEXT CONSTRAINT boms__from_date CHECK (typeof(from_date) IN ('text', 'null') AND trim(from_date) <> ''),
    to_date TEXT CONSTRAINT boms__to_date CHECK (typeof(to_date) IN ('text', 'null') AND trim(to_date) <> ''),
    PRIMARY KEY (material, component, line),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (component) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE routings (
    material TEXT NOT NULL CONSTRAINT routings__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    operation_no BIGINT NOT NULL CONSTRAINT routings__operation_no CHECK (typeof(operation_no) IN ('integer', 'null') AND operation_no >= -1000000000 AND operation_no <= 1000000000),
    facility TEXT NOT NULL CONSTRAINT routings__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    run_hours DOUBLE PRECISION CONSTRAINT routings__run_hours CHECK (typeof(run_hours) IN ('real', 'null') AND run_hours >= 0 AND run_hours <= 1.7976931348623157e308),
    setup_hours DOUBLE PRECISION CONSTRAINT routings__setup_hours CHECK (typeof(setup_hours) IN ('real', 'null') AND setup_hours >= 0 AND setup_hours <= 1.7976931348623157e308),
    wait_days DOUBLE PRECISION CONSTRAINT routings__wait_days CHECK (typeof(wait_days) IN ('real', 'null') AND wait_days >= 0 AND wait_days <= 1.7976931348623157e308),
    yield_rate DOUBLE PRECISION CONSTRAINT routings__yield_rate CHECK (typeof(yield_rate) IN ('real', 'null') AND yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT routings__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT routings__min_batch CHECK (typeof(min_batch) IN ('real', 'null') AND min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT routings__lot_size CHECK (typeof(lot_size) IN ('real', 'null') AND lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    setup_group TEXT CONSTRAINT routings__setup_group CHECK (typeof(setup_group) IN ('text', 'null') AND trim(setup_group) <> ''),
    PRIMARY KEY (material, operation_no, facility),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

ALTER TABLE arcs ADD COLUMN lead_days DOUBLE PRECISION CONSTRAINT arcs__lead_days CHECK (typeof(lead_days) IN ('real', 'null') AND lead_days >= 0 AND lead_days <= 1.7976931348623157e308);

ALTER TABLE measure_terms ADD COLUMN component TEXT CONSTRAINT measure_terms__component CHECK (typeof(component) IN ('text', 'null') AND trim(component) <> '') REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE measure_terms ADD COLUMN operation_no BIGINT CONSTRAINT measure_terms__operation_no CHECK (typeof(operation_no) IN ('integer', 'null') AND operation_no >= -1000000000 AND operation_no <= 1000000000);

ALTER TABLE measure_terms ADD COLUMN calendar TEXT CONSTRAINT measure_terms__calendar CHECK (typeof(calendar) IN ('text', 'null') AND trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN component TEXT CONSTRAINT scenario_changes__component CHECK (typeof(component) IN ('text', 'null') AND trim(component) <> '') REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

ALTER TABLE scenario_changes ADD COLUMN operation_no BIGINT CONSTRAINT scenario_changes__operation_no CHECK (typeof(operation_no) IN ('integer', 'null') AND operation_no >= -1000000000 AND operation_no <= 1000000000);

ALTER TABLE scenario_changes ADD COLUMN calendar TEXT CONSTRAINT scenario_changes__calendar CHECK (typeof(calendar) IN ('text', 'null') AND trim(calendar) <> '') REFERENCES calendars (calendar) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE;

CREATE TABLE actuals (
    kind TEXT NOT NULL CONSTRAINT actuals__kind CHECK (typeof(kind) IN ('text', 'null') AND kind IN ('sell', 'buy', 'make', 'ship')),
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT actuals__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT actuals__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    date TEXT NOT NULL CONSTRAINT actuals__date CHECK (typeof(date) IN ('text', 'null') AND trim(date) <> ''),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT actuals__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= -1.7976931348623157e308 AND quantity <= 1.7976931348623157e308),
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

DROP TRIGGER settings_replace_blank;

CREATE TRIGGER settings_replace_blank BEFORE INSERT ON settings FOR EACH ROW BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL AND end_date IS NULL AND time_limit IS NULL AND gap IS NULL AND buckets IS NULL AND rates_per IS NULL AND carrying_rate IS NULL AND consume_back_days IS NULL AND consume_ahead_days IS NULL AND detail_days IS NULL; END;

CREATE OR REPLACE VIEW run_bottlenecks AS
SELECT l.run_id, l.table_name, l.column_name, l.site, l.material, l.family, l.supplier, l.customer, l.facility, l.activity, l.storage_area, l.to_material, l.constituent, l.origin, l.destination, l.mode, l.vehicle, l.order_id, l.measure,
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction,
    l.resource, l.from_group, l.to_group, l.rule, l."index", l.component, l.operation_no, l.calendar, l.source
FROM result_limits l JOIN runs r ON r.run_id = l.run_id;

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

CREATE VIEW plan_items AS
SELECT * FROM run_items WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE OR REPLACE VIEW periods AS
WITH moments AS (SELECT CAST(strftime('%s', start_date) AS INTEGER) AS t,
    CAST(strftime('%s', start_date) AS INTEGER) - lag(CAST(strftime('%s', start_date) AS INTEGER)) OVER (ORDER BY period) AS gap
    FROM times
), seen AS (SELECT t, gap FROM moments
    WHERE t >= (SELECT max(t) FROM moments WHERE gap IS NULL OR gap >= 604800)
), cycles AS (SELECT max(t) AS c,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 1) AS b,
    (SELECT t FROM seen ORDER BY t DESC LIMIT 1 OFFSET 2) AS a,
    CASE WHEN max(t) - min(t) >= 604800 THEN 604800 WHEN max(t) - min(t) >= 86400 THEN 86400 END AS cycle,
    count(DISTINCT CASE WHEN gap < 604800 THEN gap END) AS lengths
    FROM seen
), pattern AS (SELECT cycle - max(((c - t + 1209600) % cycle)) AS seconds
    FROM cycles, seen WHERE lengths > 1 GROUP BY a, b, c, cycle
    HAVING cycle - max(((b - t + 1209600) % cycle)) >= c - b OR cycle - max(((a - t + 1209600) % cycle)) >= b - a
), starts AS (SELECT datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 2)) AS a,
    datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 1)) AS b,
    datetime((SELECT start_date FROM times WHERE period = (SELECT max(period) FROM times) - 0)) AS c
), steps AS (SELECT a, b, c, (CAST(strftime('%Y', c) AS INTEGER) * 12 + CAST(strftime('%m', c) AS INTEGER)) - (CAST(strftime('%Y', b) AS INTEGER) * 12 + CAST(strftime('%m', b) AS INTEGER)) AS months,
    (strftime('%s', c) - strftime('%s', b)) AS seconds,
    CASE WHEN CAST(strftime('%d', b) AS INTEGER) = CAST(strftime('%d', b, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER) AND CAST(strftime('%d', c) AS INTEGER) = CAST(strftime('%d', c, 'start of month', (0 + 1) || ' months', '-1 day') AS INTEGER) THEN 31
        ELSE max(CAST(strftime('%d', b) AS INTEGER), CAST(strftime('%d', c) AS INTEGER)) END AS anchor
    FROM starts
), ending AS (SELECT CASE WHEN (SELECT seconds FROM pattern) IS NOT NULL
    THEN datetime(c, (SELECT seconds FROM pattern) || ' seconds')
    WHEN months > 0 AND time(b) = time(c)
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
