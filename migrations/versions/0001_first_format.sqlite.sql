CREATE TABLE settings (
    title TEXT CONSTRAINT settings__title CHECK (typeof(title) IN ('text', 'null')),
    currency TEXT CONSTRAINT settings__currency CHECK (typeof(currency) IN ('text', 'null') AND trim(currency) <> ''),
    objective TEXT CONSTRAINT settings__objective CHECK (typeof(objective) IN ('text', 'null') AND objective IN ('profit', 'discounted_profit', 'cost', 'revenue')),
    interest_rate DOUBLE PRECISION CONSTRAINT settings__interest_rate CHECK (typeof(interest_rate) IN ('real', 'null') AND interest_rate > -1 AND interest_rate <= 1.7976931348623157e308)
);

CREATE TABLE times (
    period BIGINT NOT NULL CONSTRAINT times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    label TEXT CONSTRAINT times__label CHECK (typeof(label) IN ('text', 'null') AND trim(label) <> ''),
    shift TEXT CONSTRAINT times__shift CHECK (typeof(shift) IN ('text', 'null') AND trim(shift) <> ''),
    PRIMARY KEY (period)
);

CREATE TABLE sites (
    site TEXT NOT NULL CONSTRAINT sites__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    kind TEXT CONSTRAINT sites__kind CHECK (typeof(kind) IN ('text', 'null') AND trim(kind) <> ''),
    PRIMARY KEY (site)
);

CREATE TABLE materials (
    material TEXT NOT NULL CONSTRAINT materials__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    unit TEXT CONSTRAINT materials__unit CHECK (typeof(unit) IN ('text', 'null') AND trim(unit) <> ''),
    family TEXT CONSTRAINT materials__family CHECK (typeof(family) IN ('text', 'null') AND trim(family) <> ''),
    whole_units BOOLEAN DEFAULT false CONSTRAINT materials__whole_units CHECK (typeof(whole_units) IN ('integer', 'null') AND whole_units IN (0, 1)),
    PRIMARY KEY (material)
);

CREATE TABLE suppliers (
    supplier TEXT NOT NULL CONSTRAINT suppliers__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    order_cost DOUBLE PRECISION CONSTRAINT suppliers__order_cost CHECK (typeof(order_cost) IN ('real', 'null') AND order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    PRIMARY KEY (supplier)
);

CREATE TABLE supplier_times (
    supplier TEXT NOT NULL CONSTRAINT supplier_times__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    period BIGINT NOT NULL CONSTRAINT supplier_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    order_cost DOUBLE PRECISION CONSTRAINT supplier_times__order_cost CHECK (typeof(order_cost) IN ('real', 'null') AND order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    PRIMARY KEY (supplier, period),
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE customers (
    customer TEXT NOT NULL CONSTRAINT customers__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    PRIMARY KEY (customer)
);

CREATE TABLE scenarios (
    scenario TEXT NOT NULL CONSTRAINT scenarios__scenario CHECK (typeof(scenario) IN ('text', 'null') AND trim(scenario) <> ''),
    parent TEXT CONSTRAINT scenarios__parent CHECK (typeof(parent) IN ('text', 'null') AND trim(parent) <> ''),
    probability DOUBLE PRECISION CONSTRAINT scenarios__probability CHECK (typeof(probability) IN ('real', 'null') AND probability >= 0 AND probability <= 1.7976931348623157e308),
    description TEXT CONSTRAINT scenarios__description CHECK (typeof(description) IN ('text', 'null')),
    PRIMARY KEY (scenario),
    FOREIGN KEY (parent) REFERENCES scenarios (scenario) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE purchases (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT purchases__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT purchases__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT purchases__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    price DOUBLE PRECISION CONSTRAINT purchases__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT purchases__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT purchases__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT purchases__total_min CHECK (typeof(total_min) IN ('real', 'null') AND total_min >= 0 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT purchases__total_max CHECK (typeof(total_max) IN ('real', 'null') AND total_max >= 0 AND total_max <= 1.7976931348623157e308),
    order_cost DOUBLE PRECISION CONSTRAINT purchases__order_cost CHECK (typeof(order_cost) IN ('real', 'null') AND order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    min_order DOUBLE PRECISION CONSTRAINT purchases__min_order CHECK (typeof(min_order) IN ('real', 'null') AND min_order >= 0 AND min_order <= 1.7976931348623157e308),
    order_window BIGINT CONSTRAINT purchases__order_window CHECK (typeof(order_window) IN ('integer', 'null') AND order_window >= 1 AND order_window <= 1000000000),
    window_max DOUBLE PRECISION CONSTRAINT purchases__window_max CHECK (typeof(window_max) IN ('real', 'null') AND window_max >= 0 AND window_max <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT purchases__lot_size CHECK (typeof(lot_size) IN ('real', 'null') AND lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    load_size DOUBLE PRECISION CONSTRAINT purchases__load_size CHECK (typeof(load_size) IN ('real', 'null') AND load_size > 0 AND load_size <= 1.7976931348623157e308),
    load_cost DOUBLE PRECISION CONSTRAINT purchases__load_cost CHECK (typeof(load_cost) IN ('real', 'null') AND load_cost >= 0 AND load_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE purchase_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT purchase_times__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT purchase_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT purchase_times__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    period BIGINT NOT NULL CONSTRAINT purchase_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT purchase_times__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT purchase_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT purchase_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    order_cost DOUBLE PRECISION CONSTRAINT purchase_times__order_cost CHECK (typeof(order_cost) IN ('real', 'null') AND order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    min_order DOUBLE PRECISION CONSTRAINT purchase_times__min_order CHECK (typeof(min_order) IN ('real', 'null') AND min_order >= 0 AND min_order <= 1.7976931348623157e308),
    load_cost DOUBLE PRECISION CONSTRAINT purchase_times__load_cost CHECK (typeof(load_cost) IN ('real', 'null') AND load_cost >= 0 AND load_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier, period),
    FOREIGN KEY (site, material, supplier) REFERENCES purchases (site, material, supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE sales (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT sales__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT sales__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT sales__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    price DOUBLE PRECISION CONSTRAINT sales__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT sales__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT sales__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT sales__total_min CHECK (typeof(total_min) IN ('real', 'null') AND total_min >= 0 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT sales__total_max CHECK (typeof(total_max) IN ('real', 'null') AND total_max >= 0 AND total_max <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE sale_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT sale_times__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT sale_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT sale_times__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    period BIGINT NOT NULL CONSTRAINT sale_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT sale_times__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT sale_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT sale_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer, period),
    FOREIGN KEY (site, material, customer) REFERENCES sales (site, material, customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE receipts (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT receipts__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT receipts__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT receipts__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT receipts__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= 0 AND quantity <= 1.7976931348623157e308),
    delay BIGINT CONSTRAINT receipts__delay CHECK (typeof(delay) IN ('integer', 'null') AND delay >= 0 AND delay <= 1000000000),
    PRIMARY KEY (site, material, period),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE orders (
    order_id TEXT NOT NULL CONSTRAINT orders__order_id CHECK (typeof(order_id) IN ('text', 'null') AND trim(order_id) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT orders__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT orders__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    customer TEXT DEFAULT 'market' CONSTRAINT orders__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    due_period BIGINT NOT NULL CONSTRAINT orders__due_period CHECK (typeof(due_period) IN ('integer', 'null') AND due_period >= -1000000000 AND due_period <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT orders__quantity CHECK (typeof(quantity) IN ('real', 'null') AND quantity >= 0 AND quantity <= 1.7976931348623157e308),
    price DOUBLE PRECISION CONSTRAINT orders__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    late_cost DOUBLE PRECISION CONSTRAINT orders__late_cost CHECK (typeof(late_cost) IN ('real', 'null') AND late_cost >= 0 AND late_cost <= 1.7976931348623157e308),
    cancel_cost DOUBLE PRECISION CONSTRAINT orders__cancel_cost CHECK (typeof(cancel_cost) IN ('real', 'null') AND cancel_cost >= 0 AND cancel_cost <= 1.7976931348623157e308),
    latest_period BIGINT CONSTRAINT orders__latest_period CHECK (typeof(latest_period) IN ('integer', 'null') AND latest_period >= -1000000000 AND latest_period <= 1000000000),
    scenario TEXT CONSTRAINT orders__scenario CHECK (typeof(scenario) IN ('text', 'null') AND trim(scenario) <> ''),
    PRIMARY KEY (order_id),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (scenario) REFERENCES scenarios (scenario) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE order_times (
    order_id TEXT NOT NULL CONSTRAINT order_times__order_id CHECK (typeof(order_id) IN ('text', 'null') AND trim(order_id) <> ''),
    period BIGINT NOT NULL CONSTRAINT order_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT order_times__price CHECK (typeof(price) IN ('real', 'null') AND price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    late_cost DOUBLE PRECISION CONSTRAINT order_times__late_cost CHECK (typeof(late_cost) IN ('real', 'null') AND late_cost >= 0 AND late_cost <= 1.7976931348623157e308),
    PRIMARY KEY (order_id, period),
    FOREIGN KEY (order_id) REFERENCES orders (order_id) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE stocks (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT stocks__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT stocks__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    initial_qty DOUBLE PRECISION CONSTRAINT stocks__initial_qty CHECK (typeof(initial_qty) IN ('real', 'null') AND initial_qty >= 0 AND initial_qty <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT stocks__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT stocks__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    holding_cost DOUBLE PRECISION CONSTRAINT stocks__holding_cost CHECK (typeof(holding_cost) IN ('real', 'null') AND holding_cost >= -1.7976931348623157e308 AND holding_cost <= 1.7976931348623157e308),
    safety_stock DOUBLE PRECISION CONSTRAINT stocks__safety_stock CHECK (typeof(safety_stock) IN ('real', 'null') AND safety_stock >= 0 AND safety_stock <= 1.7976931348623157e308),
    shortfall_cost DOUBLE PRECISION CONSTRAINT stocks__shortfall_cost CHECK (typeof(shortfall_cost) IN ('real', 'null') AND shortfall_cost >= 0 AND shortfall_cost <= 1.7976931348623157e308),
    final_target DOUBLE PRECISION CONSTRAINT stocks__final_target CHECK (typeof(final_target) IN ('real', 'null') AND final_target >= 0 AND final_target <= 1.7976931348623157e308),
    deviation_cost DOUBLE PRECISION CONSTRAINT stocks__deviation_cost CHECK (typeof(deviation_cost) IN ('real', 'null') AND deviation_cost >= 0 AND deviation_cost <= 1.7976931348623157e308),
    final_value DOUBLE PRECISION CONSTRAINT stocks__final_value CHECK (typeof(final_value) IN ('real', 'null') AND final_value >= -1.7976931348623157e308 AND final_value <= 1.7976931348623157e308),
    PRIMARY KEY (site, material),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE stock_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT stock_times__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT stock_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT stock_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT stock_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT stock_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    holding_cost DOUBLE PRECISION CONSTRAINT stock_times__holding_cost CHECK (typeof(holding_cost) IN ('real', 'null') AND holding_cost >= -1.7976931348623157e308 AND holding_cost <= 1.7976931348623157e308),
    safety_stock DOUBLE PRECISION CONSTRAINT stock_times__safety_stock CHECK (typeof(safety_stock) IN ('real', 'null') AND safety_stock >= 0 AND safety_stock <= 1.7976931348623157e308),
    shortfall_cost DOUBLE PRECISION CONSTRAINT stock_times__shortfall_cost CHECK (typeof(shortfall_cost) IN ('real', 'null') AND shortfall_cost >= 0 AND shortfall_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, period),
    FOREIGN KEY (site, material) REFERENCES stocks (site, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_areas (
    storage_area TEXT NOT NULL CONSTRAINT storage_areas__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT storage_areas__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT storage_areas__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_areas__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT storage_areas__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_area_times (
    storage_area TEXT NOT NULL CONSTRAINT storage_area_times__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    period BIGINT NOT NULL CONSTRAINT storage_area_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT storage_area_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_area_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT storage_area_times__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, period),
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_materials (
    storage_area TEXT NOT NULL CONSTRAINT storage_materials__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    material TEXT NOT NULL CONSTRAINT storage_materials__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    space DOUBLE PRECISION CONSTRAINT storage_materials__space CHECK (typeof(space) IN ('real', 'null') AND space >= 0 AND space <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT storage_materials__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_materials__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, material),
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_material_times (
    storage_area TEXT NOT NULL CONSTRAINT storage_material_times__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    material TEXT NOT NULL CONSTRAINT storage_material_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT storage_material_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT storage_material_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_material_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, material, period),
    FOREIGN KEY (storage_area, material) REFERENCES storage_materials (storage_area, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE conversions (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT conversions__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT conversions__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    to_material TEXT NOT NULL CONSTRAINT conversions__to_material CHECK (typeof(to_material) IN ('text', 'null') AND trim(to_material) <> ''),
    yield_rate DOUBLE PRECISION CONSTRAINT conversions__yield_rate CHECK (typeof(yield_rate) IN ('real', 'null') AND yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT conversions__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT conversions__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, to_material),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (to_material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE conversion_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT conversion_times__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT conversion_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    to_material TEXT NOT NULL CONSTRAINT conversion_times__to_material CHECK (typeof(to_material) IN ('text', 'null') AND trim(to_material) <> ''),
    period BIGINT NOT NULL CONSTRAINT conversion_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    yield_rate DOUBLE PRECISION CONSTRAINT conversion_times__yield_rate CHECK (typeof(yield_rate) IN ('real', 'null') AND yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT conversion_times__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT conversion_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, to_material, period),
    FOREIGN KEY (site, material, to_material) REFERENCES conversions (site, material, to_material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facilities (
    facility TEXT NOT NULL CONSTRAINT facilities__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT facilities__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    min_capacity DOUBLE PRECISION CONSTRAINT facilities__min_capacity CHECK (typeof(min_capacity) IN ('real', 'null') AND min_capacity >= 0 AND min_capacity <= 1.7976931348623157e308),
    max_capacity DOUBLE PRECISION CONSTRAINT facilities__max_capacity CHECK (typeof(max_capacity) IN ('real', 'null') AND max_capacity >= 0 AND max_capacity <= 1.7976931348623157e308),
    vendor_cost DOUBLE PRECISION CONSTRAINT facilities__vendor_cost CHECK (typeof(vendor_cost) IN ('real', 'null') AND vendor_cost >= 0 AND vendor_cost <= 1.7976931348623157e308),
    vendor_max DOUBLE PRECISION CONSTRAINT facilities__vendor_max CHECK (typeof(vendor_max) IN ('real', 'null') AND vendor_max >= 0 AND vendor_max <= 1.7976931348623157e308),
    is_batch BOOLEAN DEFAULT false CONSTRAINT facilities__is_batch CHECK (typeof(is_batch) IN ('integer', 'null') AND is_batch IN (0, 1)),
    PRIMARY KEY (facility),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_times (
    facility TEXT NOT NULL CONSTRAINT facility_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_capacity DOUBLE PRECISION CONSTRAINT facility_times__min_capacity CHECK (typeof(min_capacity) IN ('real', 'null') AND min_capacity >= 0 AND min_capacity <= 1.7976931348623157e308),
    max_capacity DOUBLE PRECISION CONSTRAINT facility_times__max_capacity CHECK (typeof(max_capacity) IN ('real', 'null') AND max_capacity >= 0 AND max_capacity <= 1.7976931348623157e308),
    vendor_cost DOUBLE PRECISION CONSTRAINT facility_times__vendor_cost CHECK (typeof(vendor_cost) IN ('real', 'null') AND vendor_cost >= 0 AND vendor_cost <= 1.7976931348623157e308),
    vendor_max DOUBLE PRECISION CONSTRAINT facility_times__vendor_max CHECK (typeof(vendor_max) IN ('real', 'null') AND vendor_max >= 0 AND vendor_max <= 1.7976931348623157e308),
    PRIMARY KEY (facility, period),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_inputs (
    facility TEXT NOT NULL CONSTRAINT facility_inputs__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_inputs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT facility_inputs__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_inputs__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_input_times (
    facility TEXT NOT NULL CONSTRAINT facility_input_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_input_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_input_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT facility_input_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_input_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material, period),
    FOREIGN KEY (facility, material) REFERENCES facility_inputs (facility, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_outputs (
    facility TEXT NOT NULL CONSTRAINT facility_outputs__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_outputs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT facility_outputs__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_outputs__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_output_times (
    facility TEXT NOT NULL CONSTRAINT facility_output_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_output_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_output_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT facility_output_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_output_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material, period),
    FOREIGN KEY (facility, material) REFERENCES facility_outputs (facility, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activities (
    facility TEXT NOT NULL CONSTRAINT activities__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activities__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    cost DOUBLE PRECISION CONSTRAINT activities__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    rate DOUBLE PRECISION CONSTRAINT activities__rate CHECK (typeof(rate) IN ('real', 'null') AND rate > 0 AND rate <= 1.7976931348623157e308),
    rework_rate DOUBLE PRECISION CONSTRAINT activities__rework_rate CHECK (typeof(rework_rate) IN ('real', 'null') AND rework_rate >= 0 AND rework_rate <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT activities__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT activities__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    duration BIGINT CONSTRAINT activities__duration CHECK (typeof(duration) IN ('integer', 'null') AND duration >= 0 AND duration <= 1000000000),
    setup_cost DOUBLE PRECISION CONSTRAINT activities__setup_cost CHECK (typeof(setup_cost) IN ('real', 'null') AND setup_cost >= 0 AND setup_cost <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activities__setup_time CHECK (typeof(setup_time) IN ('real', 'null') AND setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT activities__min_batch CHECK (typeof(min_batch) IN ('real', 'null') AND min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT activities__lot_size CHECK (typeof(lot_size) IN ('real', 'null') AND lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    blend_spec TEXT CONSTRAINT activities__blend_spec CHECK (typeof(blend_spec) IN ('text', 'null') AND trim(blend_spec) <> ''),
    PRIMARY KEY (facility, activity),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (blend_spec) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_times (
    facility TEXT NOT NULL CONSTRAINT activity_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_times__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT activity_times__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    rate DOUBLE PRECISION CONSTRAINT activity_times__rate CHECK (typeof(rate) IN ('real', 'null') AND rate > 0 AND rate <= 1.7976931348623157e308),
    rework_rate DOUBLE PRECISION CONSTRAINT activity_times__rework_rate CHECK (typeof(rework_rate) IN ('real', 'null') AND rework_rate >= 0 AND rework_rate <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT activity_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT activity_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    duration BIGINT CONSTRAINT activity_times__duration CHECK (typeof(duration) IN ('integer', 'null') AND duration >= 0 AND duration <= 1000000000),
    setup_cost DOUBLE PRECISION CONSTRAINT activity_times__setup_cost CHECK (typeof(setup_cost) IN ('real', 'null') AND setup_cost >= 0 AND setup_cost <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_times__setup_time CHECK (typeof(setup_time) IN ('real', 'null') AND setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT activity_times__min_batch CHECK (typeof(min_batch) IN ('real', 'null') AND min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, period),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_inputs (
    facility TEXT NOT NULL CONSTRAINT activity_inputs__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_inputs__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_inputs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_inputs__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_input_times (
    facility TEXT NOT NULL CONSTRAINT activity_input_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_input_times__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_input_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_input_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_input_times__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES activity_inputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_outputs (
    facility TEXT NOT NULL CONSTRAINT activity_outputs__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_outputs__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_outputs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_outputs__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    delay BIGINT CONSTRAINT activity_outputs__delay CHECK (typeof(delay) IN ('integer', 'null') AND delay >= 0 AND delay <= 1000000000),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_output_times (
    facility TEXT NOT NULL CONSTRAINT activity_output_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_output_times__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_output_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_output_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_output_times__per_unit CHECK (typeof(per_unit) IN ('real', 'null') AND per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES activity_outputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE blend_inputs (
    facility TEXT NOT NULL CONSTRAINT blend_inputs__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT blend_inputs__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT blend_inputs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    min_share DOUBLE PRECISION CONSTRAINT blend_inputs__min_share CHECK (typeof(min_share) IN ('real', 'null') AND min_share >= 0 AND min_share <= 1),
    max_share DOUBLE PRECISION CONSTRAINT blend_inputs__max_share CHECK (typeof(max_share) IN ('real', 'null') AND max_share >= 0 AND max_share <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE blend_input_times (
    facility TEXT NOT NULL CONSTRAINT blend_input_times__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT blend_input_times__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT blend_input_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT blend_input_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_share DOUBLE PRECISION CONSTRAINT blend_input_times__min_share CHECK (typeof(min_share) IN ('real', 'null') AND min_share >= 0 AND min_share <= 1),
    max_share DOUBLE PRECISION CONSTRAINT blend_input_times__max_share CHECK (typeof(max_share) IN ('real', 'null') AND max_share >= 0 AND max_share <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES blend_inputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE constituents (
    constituent TEXT NOT NULL CONSTRAINT constituents__constituent CHECK (typeof(constituent) IN ('text', 'null') AND trim(constituent) <> ''),
    PRIMARY KEY (constituent)
);

CREATE TABLE compositions (
    material TEXT NOT NULL CONSTRAINT compositions__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    constituent TEXT NOT NULL CONSTRAINT compositions__constituent CHECK (typeof(constituent) IN ('text', 'null') AND trim(constituent) <> ''),
    content DOUBLE PRECISION CONSTRAINT compositions__content CHECK (typeof(content) IN ('real', 'null') AND content >= -1.7976931348623157e308 AND content <= 1.7976931348623157e308),
    min_content DOUBLE PRECISION CONSTRAINT compositions__min_content CHECK (typeof(min_content) IN ('real', 'null') AND min_content >= -1.7976931348623157e308 AND min_content <= 1.7976931348623157e308),
    max_content DOUBLE PRECISION CONSTRAINT compositions__max_content CHECK (typeof(max_content) IN ('real', 'null') AND max_content >= -1.7976931348623157e308 AND max_content <= 1.7976931348623157e308),
    PRIMARY KEY (material, constituent),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (constituent) REFERENCES constituents (constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE composition_times (
    material TEXT NOT NULL CONSTRAINT composition_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    constituent TEXT NOT NULL CONSTRAINT composition_times__constituent CHECK (typeof(constituent) IN ('text', 'null') AND trim(constituent) <> ''),
    period BIGINT NOT NULL CONSTRAINT composition_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    content DOUBLE PRECISION CONSTRAINT composition_times__content CHECK (typeof(content) IN ('real', 'null') AND content >= -1.7976931348623157e308 AND content <= 1.7976931348623157e308),
    min_content DOUBLE PRECISION CONSTRAINT composition_times__min_content CHECK (typeof(min_content) IN ('real', 'null') AND min_content >= -1.7976931348623157e308 AND min_content <= 1.7976931348623157e308),
    max_content DOUBLE PRECISION CONSTRAINT composition_times__max_content CHECK (typeof(max_content) IN ('real', 'null') AND max_content >= -1.7976931348623157e308 AND max_content <= 1.7976931348623157e308),
    PRIMARY KEY (material, constituent, period),
    FOREIGN KEY (material, constituent) REFERENCES compositions (material, constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE arcs (
    origin TEXT NOT NULL CONSTRAINT arcs__origin CHECK (typeof(origin) IN ('text', 'null') AND trim(origin) <> ''),
    destination TEXT NOT NULL CONSTRAINT arcs__destination CHECK (typeof(destination) IN ('text', 'null') AND trim(destination) <> ''),
    mode TEXT NOT NULL DEFAULT 'road' CONSTRAINT arcs__mode CHECK (typeof(mode) IN ('text', 'null') AND trim(mode) <> ''),
    material TEXT NOT NULL CONSTRAINT arcs__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    cost DOUBLE PRECISION CONSTRAINT arcs__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    lead_time BIGINT CONSTRAINT arcs__lead_time CHECK (typeof(lead_time) IN ('integer', 'null') AND lead_time >= 0 AND lead_time <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT arcs__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT arcs__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT arcs__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    min_shipment DOUBLE PRECISION CONSTRAINT arcs__min_shipment CHECK (typeof(min_shipment) IN ('real', 'null') AND min_shipment >= 0 AND min_shipment <= 1.7976931348623157e308),
    fleet TEXT CONSTRAINT arcs__fleet CHECK (typeof(fleet) IN ('text', 'null') AND trim(fleet) <> ''),
    load_group TEXT CONSTRAINT arcs__load_group CHECK (typeof(load_group) IN ('text', 'null') AND trim(load_group) <> ''),
    space DOUBLE PRECISION CONSTRAINT arcs__space CHECK (typeof(space) IN ('real', 'null') AND space >= 0 AND space <= 1.7976931348623157e308),
    return_time BIGINT CONSTRAINT arcs__return_time CHECK (typeof(return_time) IN ('integer', 'null') AND return_time >= 0 AND return_time <= 1000000000),
    PRIMARY KEY (origin, destination, mode, material),
    FOREIGN KEY (origin) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (destination) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE arc_times (
    origin TEXT NOT NULL CONSTRAINT arc_times__origin CHECK (typeof(origin) IN ('text', 'null') AND trim(origin) <> ''),
    destination TEXT NOT NULL CONSTRAINT arc_times__destination CHECK (typeof(destination) IN ('text', 'null') AND trim(destination) <> ''),
    mode TEXT NOT NULL DEFAULT 'road' CONSTRAINT arc_times__mode CHECK (typeof(mode) IN ('text', 'null') AND trim(mode) <> ''),
    material TEXT NOT NULL CONSTRAINT arc_times__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT arc_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT arc_times__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    lead_time BIGINT CONSTRAINT arc_times__lead_time CHECK (typeof(lead_time) IN ('integer', 'null') AND lead_time >= 0 AND lead_time <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT arc_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT arc_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT arc_times__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    min_shipment DOUBLE PRECISION CONSTRAINT arc_times__min_shipment CHECK (typeof(min_shipment) IN ('real', 'null') AND min_shipment >= 0 AND min_shipment <= 1.7976931348623157e308),
    PRIMARY KEY (origin, destination, mode, material, period),
    FOREIGN KEY (origin, destination, mode, material) REFERENCES arcs (origin, destination, mode, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE vehicles (
    vehicle TEXT NOT NULL CONSTRAINT vehicles__vehicle CHECK (typeof(vehicle) IN ('text', 'null') AND trim(vehicle) <> ''),
    fleet TEXT NOT NULL CONSTRAINT vehicles__fleet CHECK (typeof(fleet) IN ('text', 'null') AND trim(fleet) <> ''),
    capacity DOUBLE PRECISION NOT NULL CONSTRAINT vehicles__capacity CHECK (typeof(capacity) IN ('real', 'null') AND capacity >= 0 AND capacity <= 1.7976931348623157e308),
    min_load DOUBLE PRECISION CONSTRAINT vehicles__min_load CHECK (typeof(min_load) IN ('real', 'null') AND min_load >= 0 AND min_load <= 1),
    fixed_cost DOUBLE PRECISION CONSTRAINT vehicles__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    busy_cost DOUBLE PRECISION CONSTRAINT vehicles__busy_cost CHECK (typeof(busy_cost) IN ('real', 'null') AND busy_cost >= 0 AND busy_cost <= 1.7976931348623157e308),
    handling_cost DOUBLE PRECISION CONSTRAINT vehicles__handling_cost CHECK (typeof(handling_cost) IN ('real', 'null') AND handling_cost >= 0 AND handling_cost <= 1.7976931348623157e308),
    PRIMARY KEY (vehicle)
);

CREATE TABLE vehicle_times (
    vehicle TEXT NOT NULL CONSTRAINT vehicle_times__vehicle CHECK (typeof(vehicle) IN ('text', 'null') AND trim(vehicle) <> ''),
    period BIGINT NOT NULL CONSTRAINT vehicle_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    capacity DOUBLE PRECISION CONSTRAINT vehicle_times__capacity CHECK (typeof(capacity) IN ('real', 'null') AND capacity >= 0 AND capacity <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT vehicle_times__fixed_cost CHECK (typeof(fixed_cost) IN ('real', 'null') AND fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    busy_cost DOUBLE PRECISION CONSTRAINT vehicle_times__busy_cost CHECK (typeof(busy_cost) IN ('real', 'null') AND busy_cost >= 0 AND busy_cost <= 1.7976931348623157e308),
    handling_cost DOUBLE PRECISION CONSTRAINT vehicle_times__handling_cost CHECK (typeof(handling_cost) IN ('real', 'null') AND handling_cost >= 0 AND handling_cost <= 1.7976931348623157e308),
    PRIMARY KEY (vehicle, period),
    FOREIGN KEY (vehicle) REFERENCES vehicles (vehicle) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE measures (
    measure TEXT NOT NULL CONSTRAINT measures__measure CHECK (typeof(measure) IN ('text', 'null') AND trim(measure) <> ''),
    unit TEXT CONSTRAINT measures__unit CHECK (typeof(unit) IN ('text', 'null') AND trim(unit) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT measures__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= -1.7976931348623157e308 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT measures__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= -1.7976931348623157e308 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT measures__total_min CHECK (typeof(total_min) IN ('real', 'null') AND total_min >= -1.7976931348623157e308 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT measures__total_max CHECK (typeof(total_max) IN ('real', 'null') AND total_max >= -1.7976931348623157e308 AND total_max <= 1.7976931348623157e308),
    block_length BIGINT CONSTRAINT measures__block_length CHECK (typeof(block_length) IN ('integer', 'null') AND block_length >= 1 AND block_length <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT measures__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    actual DOUBLE PRECISION CONSTRAINT measures__actual CHECK (typeof(actual) IN ('real', 'null') AND actual >= -1.7976931348623157e308 AND actual <= 1.7976931348623157e308),
    PRIMARY KEY (measure)
);

CREATE TABLE measure_times (
    measure TEXT NOT NULL CONSTRAINT measure_times__measure CHECK (typeof(measure) IN ('text', 'null') AND trim(measure) <> ''),
    period BIGINT NOT NULL CONSTRAINT measure_times__period CHECK (typeof(period) IN ('integer', 'null') AND period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT measure_times__min_qty CHECK (typeof(min_qty) IN ('real', 'null') AND min_qty >= -1.7976931348623157e308 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT measure_times__max_qty CHECK (typeof(max_qty) IN ('real', 'null') AND max_qty >= -1.7976931348623157e308 AND max_qty <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT measure_times__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    actual DOUBLE PRECISION CONSTRAINT measure_times__actual CHECK (typeof(actual) IN ('real', 'null') AND actual >= -1.7976931348623157e308 AND actual <= 1.7976931348623157e308),
    PRIMARY KEY (measure, period),
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE measure_terms (
    measure TEXT NOT NULL CONSTRAINT measure_terms__measure CHECK (typeof(measure) IN ('text', 'null') AND trim(measure) <> ''),
    term BIGINT NOT NULL CONSTRAINT measure_terms__term CHECK (typeof(term) IN ('integer', 'null') AND term >= -1000000000 AND term <= 1000000000),
    source TEXT NOT NULL CONSTRAINT measure_terms__source CHECK (typeof(source) IN ('text', 'null') AND source IN ('purchases', 'sales', 'deliveries', 'stocks', 'conversions', 'activities', 'setups', 'inputs', 'outputs', 'facilities', 'arcs', 'shipments', 'backlog', 'cancellations', 'revenue', 'cost')),
    site TEXT CONSTRAINT measure_terms__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT CONSTRAINT measure_terms__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    family TEXT CONSTRAINT measure_terms__family CHECK (typeof(family) IN ('text', 'null') AND trim(family) <> ''),
    supplier TEXT CONSTRAINT measure_terms__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    customer TEXT CONSTRAINT measure_terms__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    facility TEXT CONSTRAINT measure_terms__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT CONSTRAINT measure_terms__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    storage_area TEXT CONSTRAINT measure_terms__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    to_material TEXT CONSTRAINT measure_terms__to_material CHECK (typeof(to_material) IN ('text', 'null') AND trim(to_material) <> ''),
    constituent TEXT CONSTRAINT measure_terms__constituent CHECK (typeof(constituent) IN ('text', 'null') AND trim(constituent) <> ''),
    origin TEXT CONSTRAINT measure_terms__origin CHECK (typeof(origin) IN ('text', 'null') AND trim(origin) <> ''),
    destination TEXT CONSTRAINT measure_terms__destination CHECK (typeof(destination) IN ('text', 'null') AND trim(destination) <> ''),
    mode TEXT CONSTRAINT measure_terms__mode CHECK (typeof(mode) IN ('text', 'null') AND trim(mode) <> ''),
    vehicle TEXT CONSTRAINT measure_terms__vehicle CHECK (typeof(vehicle) IN ('text', 'null') AND trim(vehicle) <> ''),
    order_id TEXT CONSTRAINT measure_terms__order_id CHECK (typeof(order_id) IN ('text', 'null') AND trim(order_id) <> ''),
    from_period BIGINT CONSTRAINT measure_terms__from_period CHECK (typeof(from_period) IN ('integer', 'null') AND from_period >= 1 AND from_period <= 1000000000),
    to_period BIGINT CONSTRAINT measure_terms__to_period CHECK (typeof(to_period) IN ('integer', 'null') AND to_period >= 1 AND to_period <= 1000000000),
    weight DOUBLE PRECISION CONSTRAINT measure_terms__weight CHECK (typeof(weight) IN ('real', 'null') AND weight >= -1.7976931348623157e308 AND weight <= 1.7976931348623157e308),
    PRIMARY KEY (measure, term),
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (to_material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (constituent) REFERENCES constituents (constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (origin) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (destination) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (vehicle) REFERENCES vehicles (vehicle) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (order_id) REFERENCES orders (order_id) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE measure_tiers (
    measure TEXT NOT NULL CONSTRAINT measure_tiers__measure CHECK (typeof(measure) IN ('text', 'null') AND trim(measure) <> ''),
    from_qty DOUBLE PRECISION NOT NULL CONSTRAINT measure_tiers__from_qty CHECK (typeof(from_qty) IN ('real', 'null') AND from_qty >= 0 AND from_qty <= 1.7976931348623157e308),
    cost DOUBLE PRECISION NOT NULL CONSTRAINT measure_tiers__cost CHECK (typeof(cost) IN ('real', 'null') AND cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    PRIMARY KEY (measure, from_qty),
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE scenario_changes (
    scenario TEXT NOT NULL CONSTRAINT scenario_changes__scenario CHECK (typeof(scenario) IN ('text', 'null') AND trim(scenario) <> ''),
    step BIGINT NOT NULL CONSTRAINT scenario_changes__step CHECK (typeof(step) IN ('integer', 'null') AND step >= -1000000000 AND step <= 1000000000),
    table_name TEXT NOT NULL CONSTRAINT scenario_changes__table_name CHECK (typeof(table_name) IN ('text', 'null') AND trim(table_name) <> ''),
    column_name TEXT NOT NULL CONSTRAINT scenario_changes__column_name CHECK (typeof(column_name) IN ('text', 'null') AND trim(column_name) <> ''),
    operation TEXT NOT NULL CONSTRAINT scenario_changes__operation CHECK (typeof(operation) IN ('text', 'null') AND operation IN ('set', 'scale', 'add')),
    value DOUBLE PRECISION CONSTRAINT scenario_changes__value CHECK (typeof(value) IN ('real', 'null') AND value >= -1.7976931348623157e308 AND value <= 1.7976931348623157e308),
    end_value DOUBLE PRECISION CONSTRAINT scenario_changes__end_value CHECK (typeof(end_value) IN ('real', 'null') AND end_value >= -1.7976931348623157e308 AND end_value <= 1.7976931348623157e308),
    site TEXT CONSTRAINT scenario_changes__site CHECK (typeof(site) IN ('text', 'null') AND trim(site) <> ''),
    material TEXT CONSTRAINT scenario_changes__material CHECK (typeof(material) IN ('text', 'null') AND trim(material) <> ''),
    family TEXT CONSTRAINT scenario_changes__family CHECK (typeof(family) IN ('text', 'null') AND trim(family) <> ''),
    supplier TEXT CONSTRAINT scenario_changes__supplier CHECK (typeof(supplier) IN ('text', 'null') AND trim(supplier) <> ''),
    customer TEXT CONSTRAINT scenario_changes__customer CHECK (typeof(customer) IN ('text', 'null') AND trim(customer) <> ''),
    facility TEXT CONSTRAINT scenario_changes__facility CHECK (typeof(facility) IN ('text', 'null') AND trim(facility) <> ''),
    activity TEXT CONSTRAINT scenario_changes__activity CHECK (typeof(activity) IN ('text', 'null') AND trim(activity) <> ''),
    storage_area TEXT CONSTRAINT scenario_changes__storage_area CHECK (typeof(storage_area) IN ('text', 'null') AND trim(storage_area) <> ''),
    to_material TEXT CONSTRAINT scenario_changes__to_material CHECK (typeof(to_material) IN ('text', 'null') AND trim(to_material) <> ''),
    constituent TEXT CONSTRAINT scenario_changes__constituent CHECK (typeof(constituent) IN ('text', 'null') AND trim(constituent) <> ''),
    origin TEXT CONSTRAINT scenario_changes__origin CHECK (typeof(origin) IN ('text', 'null') AND trim(origin) <> ''),
    destination TEXT CONSTRAINT scenario_changes__destination CHECK (typeof(destination) IN ('text', 'null') AND trim(destination) <> ''),
    mode TEXT CONSTRAINT scenario_changes__mode CHECK (typeof(mode) IN ('text', 'null') AND trim(mode) <> ''),
    vehicle TEXT CONSTRAINT scenario_changes__vehicle CHECK (typeof(vehicle) IN ('text', 'null') AND trim(vehicle) <> ''),
    order_id TEXT CONSTRAINT scenario_changes__order_id CHECK (typeof(order_id) IN ('text', 'null') AND trim(order_id) <> ''),
    measure TEXT CONSTRAINT scenario_changes__measure CHECK (typeof(measure) IN ('text', 'null') AND trim(measure) <> ''),
    from_period BIGINT CONSTRAINT scenario_changes__from_period CHECK (typeof(from_period) IN ('integer', 'null') AND from_period >= 1 AND from_period <= 1000000000),
    to_period BIGINT CONSTRAINT scenario_changes__to_period CHECK (typeof(to_period) IN ('integer', 'null') AND to_period >= 1 AND to_period <= 1000000000),
    PRIMARY KEY (scenario, step),
    FOREIGN KEY (scenario) REFERENCES scenarios (scenario) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (to_material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (constituent) REFERENCES constituents (constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (origin) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (destination) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (vehicle) REFERENCES vehicles (vehicle) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (order_id) REFERENCES orders (order_id) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE snapshots (
    inputs_hash TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (inputs_hash)
);

CREATE TABLE runs (
    run_id INTEGER PRIMARY KEY AUTOINCREMENT,
    scenario TEXT,
    status TEXT,
    objective TEXT,
    objective_value DOUBLE PRECISION,
    profit DOUBLE PRECISION,
    revenue DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    bound DOUBLE PRECISION,
    gap DOUBLE PRECISION,
    dual_kind TEXT,
    sense BIGINT,
    kind TEXT,
    options TEXT,
    message TEXT,
    probability DOUBLE PRECISION,
    expected_value DOUBLE PRECISION,
    evpi DOUBLE PRECISION,
    vss DOUBLE PRECISION,
    has_ranges BIGINT,
    periods BIGINT,
    variables BIGINT,
    integer_variables BIGINT,
    constraints BIGINT,
    nonzeros BIGINT,
    read_seconds DOUBLE PRECISION,
    check_seconds DOUBLE PRECISION,
    build_seconds DOUBLE PRECISION,
    solve_seconds DOUBLE PRECISION,
    write_seconds DOUBLE PRECISION,
    solver TEXT,
    solver_version TEXT,
    dss_version TEXT,
    started_at TEXT,
    inputs_hash TEXT,
    tables_hash TEXT
);

CREATE TABLE sweeps (
    sweep_id INTEGER PRIMARY KEY AUTOINCREMENT,
    scenario TEXT,
    axes TEXT,
    options TEXT,
    objective TEXT,
    cases BIGINT,
    started_at TEXT,
    inputs_hash TEXT
);

CREATE TABLE sweep_cases (
    sweep_id BIGINT NOT NULL,
    case_no BIGINT NOT NULL,
    value_1 DOUBLE PRECISION,
    value_2 DOUBLE PRECISION,
    value_3 DOUBLE PRECISION,
    value_4 DOUBLE PRECISION,
    value_5 DOUBLE PRECISION,
    value_6 DOUBLE PRECISION,
    status TEXT,
    objective_value DOUBLE PRECISION,
    profit DOUBLE PRECISION,
    revenue DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    bound DOUBLE PRECISION,
    gap DOUBLE PRECISION,
    line_sales DOUBLE PRECISION,
    line_deliveries DOUBLE PRECISION,
    line_final_value DOUBLE PRECISION,
    line_purchases DOUBLE PRECISION,
    line_ordering DOUBLE PRECISION,
    line_loads DOUBLE PRECISION,
    line_disposal DOUBLE PRECISION,
    line_conversion DOUBLE PRECISION,
    line_activities DOUBLE PRECISION,
    line_setups DOUBLE PRECISION,
    line_vendoring DOUBLE PRECISION,
    line_holding DOUBLE PRECISION,
    line_storage DOUBLE PRECISION,
    line_shortfall DOUBLE PRECISION,
    line_deviation DOUBLE PRECISION,
    line_transport DOUBLE PRECISION,
    line_shipments DOUBLE PRECISION,
    line_vehicles DOUBLE PRECISION,
    line_lateness DOUBLE PRECISION,
    line_cancellation DOUBLE PRECISION,
    line_measures DOUBLE PRECISION,
    late_orders BIGINT,
    cancelled_orders BIGINT,
    shipments BIGINT,
    measures TEXT,
    message TEXT,
    seconds DOUBLE PRECISION,
    solver_seconds DOUBLE PRECISION,
    PRIMARY KEY (sweep_id, case_no)
);

CREATE TABLE result_purchases (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    supplier TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    price DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    loads BIGINT,
    PRIMARY KEY (run_id, site, material, supplier, period)
) WITHOUT ROWID;

CREATE TABLE result_sales (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    customer TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    price DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    break_even_price DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, customer, period)
) WITHOUT ROWID;

CREATE TABLE result_stocks (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    holding_cost DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    safety_stock DOUBLE PRECISION,
    shortfall DOUBLE PRECISION,
    deviation DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period)
) WITHOUT ROWID;

CREATE TABLE result_conversions (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    to_material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, to_material, period)
) WITHOUT ROWID;

CREATE TABLE result_activities (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    activity TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    setup BIGINT,
    duration BIGINT,
    PRIMARY KEY (run_id, facility, activity, period)
) WITHOUT ROWID;

CREATE TABLE result_arcs (
    run_id BIGINT NOT NULL,
    origin TEXT NOT NULL,
    destination TEXT NOT NULL,
    mode TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    shipment BIGINT,
    arrival_period BIGINT,
    PRIMARY KEY (run_id, origin, destination, mode, material, period)
) WITHOUT ROWID;

CREATE TABLE result_storage_areas (
    run_id BIGINT NOT NULL,
    storage_area TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    fixed_cost DOUBLE PRECISION,
    PRIMARY KEY (run_id, storage_area, period)
) WITHOUT ROWID;

CREATE TABLE result_storage_materials (
    run_id BIGINT NOT NULL,
    storage_area TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    PRIMARY KEY (run_id, storage_area, material, period)
) WITHOUT ROWID;

CREATE TABLE result_facility_inputs (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, material, period)
) WITHOUT ROWID;

CREATE TABLE result_facility_outputs (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, material, period)
) WITHOUT ROWID;

CREATE TABLE result_blend_inputs (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    activity TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    share DOUBLE PRECISION,
    min_share DOUBLE PRECISION,
    max_share DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, activity, material, period)
) WITHOUT ROWID;

CREATE TABLE result_measures (
    run_id BIGINT NOT NULL,
    measure TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    min_qty DOUBLE PRECISION,
    max_qty DOUBLE PRECISION,
    cost DOUBLE PRECISION,
    amount DOUBLE PRECISION,
    actual DOUBLE PRECISION,
    deviation DOUBLE PRECISION,
    PRIMARY KEY (run_id, measure, period)
) WITHOUT ROWID;

CREATE TABLE result_facilities (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    period BIGINT NOT NULL,
    min_capacity DOUBLE PRECISION,
    max_capacity DOUBLE PRECISION,
    used DOUBLE PRECISION,
    vendored DOUBLE PRECISION,
    utilization DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, period)
) WITHOUT ROWID;

CREATE TABLE result_balances (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    dual DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period)
) WITHOUT ROWID;

CREATE TABLE result_orders (
    run_id BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    status TEXT,
    delivered DOUBLE PRECISION,
    late_qty DOUBLE PRECISION,
    completed_period BIGINT,
    site TEXT,
    material TEXT,
    customer TEXT,
    due_period BIGINT,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, order_id)
) WITHOUT ROWID;

CREATE TABLE result_deliveries (
    run_id BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, order_id, period)
) WITHOUT ROWID;

CREATE TABLE result_backlog (
    run_id BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, order_id, period)
) WITHOUT ROWID;

CREATE TABLE result_trips (
    run_id BIGINT NOT NULL,
    vehicle TEXT NOT NULL,
    period BIGINT NOT NULL,
    origin TEXT NOT NULL,
    destination TEXT NOT NULL,
    mode TEXT NOT NULL,
    material TEXT NOT NULL,
    quantity DOUBLE PRECISION,
    busy_periods BIGINT,
    PRIMARY KEY (run_id, vehicle, period, origin, destination, mode, material)
) WITHOUT ROWID;

CREATE TABLE result_compositions (
    run_id BIGINT NOT NULL,
    facility TEXT NOT NULL,
    activity TEXT NOT NULL,
    constituent TEXT NOT NULL,
    period BIGINT NOT NULL,
    min_content DOUBLE PRECISION,
    max_content DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    spec_min DOUBLE PRECISION,
    spec_max DOUBLE PRECISION,
    PRIMARY KEY (run_id, facility, activity, constituent, period)
) WITHOUT ROWID;

CREATE TABLE result_profit (
    run_id BIGINT NOT NULL,
    period BIGINT NOT NULL,
    line TEXT NOT NULL,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, period, line)
) WITHOUT ROWID;

CREATE TABLE result_limits (
    run_id BIGINT NOT NULL,
    position BIGINT NOT NULL,
    table_name TEXT,
    column_name TEXT,
    site TEXT,
    material TEXT,
    family TEXT,
    supplier TEXT,
    customer TEXT,
    facility TEXT,
    activity TEXT,
    storage_area TEXT,
    to_material TEXT,
    constituent TEXT,
    origin TEXT,
    destination TEXT,
    mode TEXT,
    vehicle TEXT,
    order_id TEXT,
    measure TEXT,
    period BIGINT,
    limit_value DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    range_low DOUBLE PRECISION,
    range_high DOUBLE PRECISION,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

CREATE TABLE result_conflicts (
    run_id BIGINT NOT NULL,
    position BIGINT NOT NULL,
    table_name TEXT,
    column_name TEXT,
    site TEXT,
    material TEXT,
    family TEXT,
    supplier TEXT,
    customer TEXT,
    facility TEXT,
    activity TEXT,
    storage_area TEXT,
    to_material TEXT,
    constituent TEXT,
    origin TEXT,
    destination TEXT,
    mode TEXT,
    vehicle TEXT,
    order_id TEXT,
    measure TEXT,
    period BIGINT,
    limit_value DOUBLE PRECISION,
    dual DOUBLE PRECISION,
    range_low DOUBLE PRECISION,
    range_high DOUBLE PRECISION,
    suggested_value DOUBLE PRECISION,
    in_conflict BIGINT,
    PRIMARY KEY (run_id, position)
) WITHOUT ROWID;

CREATE INDEX purchases_by_material ON purchases (material);

CREATE INDEX sales_by_material ON sales (material);

CREATE INDEX receipts_by_material ON receipts (material);

CREATE INDEX orders_by_material ON orders (material);

CREATE INDEX stocks_by_material ON stocks (material);

CREATE INDEX storage_materials_by_material ON storage_materials (material);

CREATE INDEX conversions_by_material ON conversions (material);

CREATE INDEX conversions_by_to_material ON conversions (to_material);

CREATE INDEX facility_inputs_by_material ON facility_inputs (material);

CREATE INDEX facility_outputs_by_material ON facility_outputs (material);

CREATE INDEX activities_by_blend_spec ON activities (blend_spec);

CREATE INDEX activity_inputs_by_material ON activity_inputs (material);

CREATE INDEX activity_outputs_by_material ON activity_outputs (material);

CREATE INDEX blend_inputs_by_material ON blend_inputs (material);

CREATE INDEX arcs_by_material ON arcs (material);

CREATE INDEX measure_terms_by_material ON measure_terms (material);

CREATE INDEX measure_terms_by_to_material ON measure_terms (to_material);

CREATE INDEX scenario_changes_by_material ON scenario_changes (material);

CREATE INDEX scenario_changes_by_to_material ON scenario_changes (to_material);

INSERT INTO sites (site) VALUES ('main');

INSERT INTO suppliers (supplier) VALUES ('market');

INSERT INTO customers (customer) VALUES ('market');

INSERT INTO scenarios (scenario) VALUES ('base');

CREATE UNIQUE INDEX settings_has_one_row ON settings ((title IS NULL OR title IS NOT NULL));

INSERT INTO settings (title) VALUES (NULL);

CREATE TRIGGER settings_replace_blank BEFORE INSERT ON settings FOR EACH ROW BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL; END;

CREATE VIEW run_figures AS
SELECT run_id, 'money' AS section, 'objective_value' AS figure, objective_value AS value FROM runs WHERE objective_value IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'profit' AS figure, profit AS value FROM runs WHERE profit IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'revenue' AS figure, revenue AS value FROM runs WHERE revenue IS NOT NULL
UNION ALL SELECT run_id, 'money' AS section, 'cost' AS figure, cost AS value FROM runs WHERE cost IS NOT NULL
UNION ALL SELECT run_id, 'line', line, sum(amount) FROM result_profit GROUP BY run_id, line
UNION ALL SELECT run_id, 'measure', measure, sum(quantity) FROM result_measures GROUP BY run_id, measure
UNION ALL SELECT run_id, 'orders', status, count(*) FROM result_orders GROUP BY run_id, status
UNION ALL SELECT run_id, 'utilization', facility, 100 * sum(used) / sum(max_capacity)
    FROM result_facilities WHERE max_capacity > 0 GROUP BY run_id, facility;

CREATE VIEW run_bottlenecks AS
SELECT l.run_id, l.table_name, l.column_name, l.site, l.material, l.family, l.supplier, l.customer, l.facility, l.activity, l.storage_area, l.to_material, l.constituent, l.origin, l.destination, l.mode, l.vehicle, l.order_id, l.measure,
    l.period, l.limit_value, l.dual, l.range_low, l.range_high, abs(l.dual) AS worth,
    abs(l.dual * l.limit_value) / 100 AS worth_per_percent,
    CASE WHEN l.dual * r.sense > 0 THEN 'raise' ELSE 'lower' END AS direction
FROM result_limits l JOIN runs r ON r.run_id = l.run_id;

CREATE VIEW run_critical_facilities AS
SELECT f.run_id, f.facility, count(*) AS binding_periods, sum(abs(f.dual)) AS worth,
    max(abs(f.dual)) AS best_period_worth, sum(f.vendored) AS vendored
FROM result_facilities f JOIN runs r ON r.run_id = f.run_id
WHERE f.dual * r.sense > 0
GROUP BY f.run_id, f.facility;

CREATE VIEW run_idle_facilities AS
SELECT run_id, facility, sum(max_capacity) AS unused_capacity
FROM result_facilities
GROUP BY run_id, facility
HAVING max(used) = 0;

CREATE VIEW run_products_needing_attention AS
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

CREATE VIEW plan_purchases AS
SELECT * FROM result_purchases WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_sales AS
SELECT * FROM result_sales WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_stocks AS
SELECT * FROM result_stocks WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_conversions AS
SELECT * FROM result_conversions WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_activities AS
SELECT * FROM result_activities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_arcs AS
SELECT * FROM result_arcs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_storage_areas AS
SELECT * FROM result_storage_areas WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_storage_materials AS
SELECT * FROM result_storage_materials WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_facility_inputs AS
SELECT * FROM result_facility_inputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_facility_outputs AS
SELECT * FROM result_facility_outputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_blend_inputs AS
SELECT * FROM result_blend_inputs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_measures AS
SELECT * FROM result_measures WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_facilities AS
SELECT * FROM result_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_balances AS
SELECT * FROM result_balances WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_orders AS
SELECT * FROM result_orders WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_deliveries AS
SELECT * FROM result_deliveries WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_backlog AS
SELECT * FROM result_backlog WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_trips AS
SELECT * FROM result_trips WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_compositions AS
SELECT * FROM result_compositions WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_profit AS
SELECT * FROM result_profit WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_limits AS
SELECT * FROM result_limits WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_conflicts AS
SELECT * FROM result_conflicts WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_figures AS
SELECT * FROM run_figures WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_bottlenecks AS
SELECT * FROM run_bottlenecks WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_critical_facilities AS
SELECT * FROM run_critical_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_idle_facilities AS
SELECT * FROM run_idle_facilities WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_products_needing_attention AS
SELECT * FROM run_products_needing_attention WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW plan_run AS
SELECT * FROM runs WHERE run_id = (SELECT max(run_id) FROM runs WHERE kind IN ('optimize', 'hedge', 'roll'));

CREATE VIEW sweep_measures AS
SELECT c.sweep_id, c.case_no, m.key AS measure, CAST(m.value AS DOUBLE PRECISION) AS quantity
FROM sweep_cases c, json_each(c.measures) m;
