CREATE TABLE settings (
    title TEXT,
    currency TEXT CONSTRAINT settings__currency CHECK (trim(currency) <> ''),
    objective TEXT CONSTRAINT settings__objective CHECK (objective IN ('profit', 'discounted_profit', 'cost', 'revenue')),
    interest_rate DOUBLE PRECISION CONSTRAINT settings__interest_rate CHECK (interest_rate > -1 AND interest_rate <= 1.7976931348623157e308)
);

CREATE TABLE times (
    period BIGINT NOT NULL CONSTRAINT times__period CHECK (period >= 1 AND period <= 1000000000),
    label TEXT CONSTRAINT times__label CHECK (trim(label) <> ''),
    shift TEXT CONSTRAINT times__shift CHECK (trim(shift) <> ''),
    PRIMARY KEY (period)
);

CREATE TABLE sites (
    site TEXT NOT NULL CONSTRAINT sites__site CHECK (trim(site) <> ''),
    kind TEXT CONSTRAINT sites__kind CHECK (trim(kind) <> ''),
    PRIMARY KEY (site)
);

CREATE TABLE materials (
    material TEXT NOT NULL CONSTRAINT materials__material CHECK (trim(material) <> ''),
    unit TEXT CONSTRAINT materials__unit CHECK (trim(unit) <> ''),
    family TEXT CONSTRAINT materials__family CHECK (trim(family) <> ''),
    whole_units BOOLEAN DEFAULT false,
    PRIMARY KEY (material)
);

CREATE TABLE suppliers (
    supplier TEXT NOT NULL CONSTRAINT suppliers__supplier CHECK (trim(supplier) <> ''),
    order_cost DOUBLE PRECISION CONSTRAINT suppliers__order_cost CHECK (order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    PRIMARY KEY (supplier)
);

CREATE TABLE supplier_times (
    supplier TEXT NOT NULL CONSTRAINT supplier_times__supplier CHECK (trim(supplier) <> ''),
    period BIGINT NOT NULL CONSTRAINT supplier_times__period CHECK (period >= 1 AND period <= 1000000000),
    order_cost DOUBLE PRECISION CONSTRAINT supplier_times__order_cost CHECK (order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    PRIMARY KEY (supplier, period),
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE customers (
    customer TEXT NOT NULL CONSTRAINT customers__customer CHECK (trim(customer) <> ''),
    PRIMARY KEY (customer)
);

CREATE TABLE scenarios (
    scenario TEXT NOT NULL CONSTRAINT scenarios__scenario CHECK (trim(scenario) <> ''),
    parent TEXT CONSTRAINT scenarios__parent CHECK (trim(parent) <> ''),
    probability DOUBLE PRECISION CONSTRAINT scenarios__probability CHECK (probability >= 0 AND probability <= 1.7976931348623157e308),
    description TEXT,
    PRIMARY KEY (scenario),
    FOREIGN KEY (parent) REFERENCES scenarios (scenario) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE purchases (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT purchases__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT purchases__material CHECK (trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT purchases__supplier CHECK (trim(supplier) <> ''),
    price DOUBLE PRECISION CONSTRAINT purchases__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT purchases__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT purchases__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT purchases__total_min CHECK (total_min >= 0 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT purchases__total_max CHECK (total_max >= 0 AND total_max <= 1.7976931348623157e308),
    order_cost DOUBLE PRECISION CONSTRAINT purchases__order_cost CHECK (order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    min_order DOUBLE PRECISION CONSTRAINT purchases__min_order CHECK (min_order >= 0 AND min_order <= 1.7976931348623157e308),
    order_window BIGINT CONSTRAINT purchases__order_window CHECK (order_window >= 1 AND order_window <= 1000000000),
    window_max DOUBLE PRECISION CONSTRAINT purchases__window_max CHECK (window_max >= 0 AND window_max <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT purchases__lot_size CHECK (lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    load_size DOUBLE PRECISION CONSTRAINT purchases__load_size CHECK (load_size > 0 AND load_size <= 1.7976931348623157e308),
    load_cost DOUBLE PRECISION CONSTRAINT purchases__load_cost CHECK (load_cost >= 0 AND load_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (supplier) REFERENCES suppliers (supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE purchase_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT purchase_times__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT purchase_times__material CHECK (trim(material) <> ''),
    supplier TEXT NOT NULL DEFAULT 'market' CONSTRAINT purchase_times__supplier CHECK (trim(supplier) <> ''),
    period BIGINT NOT NULL CONSTRAINT purchase_times__period CHECK (period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT purchase_times__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT purchase_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT purchase_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    order_cost DOUBLE PRECISION CONSTRAINT purchase_times__order_cost CHECK (order_cost >= 0 AND order_cost <= 1.7976931348623157e308),
    min_order DOUBLE PRECISION CONSTRAINT purchase_times__min_order CHECK (min_order >= 0 AND min_order <= 1.7976931348623157e308),
    load_cost DOUBLE PRECISION CONSTRAINT purchase_times__load_cost CHECK (load_cost >= 0 AND load_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, supplier, period),
    FOREIGN KEY (site, material, supplier) REFERENCES purchases (site, material, supplier) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE sales (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT sales__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT sales__material CHECK (trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT sales__customer CHECK (trim(customer) <> ''),
    price DOUBLE PRECISION CONSTRAINT sales__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT sales__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT sales__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT sales__total_min CHECK (total_min >= 0 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT sales__total_max CHECK (total_max >= 0 AND total_max <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE sale_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT sale_times__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT sale_times__material CHECK (trim(material) <> ''),
    customer TEXT NOT NULL DEFAULT 'market' CONSTRAINT sale_times__customer CHECK (trim(customer) <> ''),
    period BIGINT NOT NULL CONSTRAINT sale_times__period CHECK (period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT sale_times__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT sale_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT sale_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, customer, period),
    FOREIGN KEY (site, material, customer) REFERENCES sales (site, material, customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE receipts (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT receipts__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT receipts__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT receipts__period CHECK (period >= 1 AND period <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT receipts__quantity CHECK (quantity >= 0 AND quantity <= 1.7976931348623157e308),
    delay BIGINT CONSTRAINT receipts__delay CHECK (delay >= 0 AND delay <= 1000000000),
    PRIMARY KEY (site, material, period),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE orders (
    order_id TEXT NOT NULL CONSTRAINT orders__order_id CHECK (trim(order_id) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT orders__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT orders__material CHECK (trim(material) <> ''),
    customer TEXT DEFAULT 'market' CONSTRAINT orders__customer CHECK (trim(customer) <> ''),
    due_period BIGINT NOT NULL CONSTRAINT orders__due_period CHECK (due_period >= -1000000000 AND due_period <= 1000000000),
    quantity DOUBLE PRECISION NOT NULL CONSTRAINT orders__quantity CHECK (quantity >= 0 AND quantity <= 1.7976931348623157e308),
    price DOUBLE PRECISION CONSTRAINT orders__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    late_cost DOUBLE PRECISION CONSTRAINT orders__late_cost CHECK (late_cost >= 0 AND late_cost <= 1.7976931348623157e308),
    cancel_cost DOUBLE PRECISION CONSTRAINT orders__cancel_cost CHECK (cancel_cost >= 0 AND cancel_cost <= 1.7976931348623157e308),
    latest_period BIGINT CONSTRAINT orders__latest_period CHECK (latest_period >= -1000000000 AND latest_period <= 1000000000),
    scenario TEXT CONSTRAINT orders__scenario CHECK (trim(scenario) <> ''),
    PRIMARY KEY (order_id),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (customer) REFERENCES customers (customer) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (scenario) REFERENCES scenarios (scenario) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE order_times (
    order_id TEXT NOT NULL CONSTRAINT order_times__order_id CHECK (trim(order_id) <> ''),
    period BIGINT NOT NULL CONSTRAINT order_times__period CHECK (period >= 1 AND period <= 1000000000),
    price DOUBLE PRECISION CONSTRAINT order_times__price CHECK (price >= -1.7976931348623157e308 AND price <= 1.7976931348623157e308),
    late_cost DOUBLE PRECISION CONSTRAINT order_times__late_cost CHECK (late_cost >= 0 AND late_cost <= 1.7976931348623157e308),
    PRIMARY KEY (order_id, period),
    FOREIGN KEY (order_id) REFERENCES orders (order_id) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE stocks (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT stocks__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT stocks__material CHECK (trim(material) <> ''),
    initial_qty DOUBLE PRECISION CONSTRAINT stocks__initial_qty CHECK (initial_qty >= 0 AND initial_qty <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT stocks__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT stocks__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    holding_cost DOUBLE PRECISION CONSTRAINT stocks__holding_cost CHECK (holding_cost >= -1.7976931348623157e308 AND holding_cost <= 1.7976931348623157e308),
    safety_stock DOUBLE PRECISION CONSTRAINT stocks__safety_stock CHECK (safety_stock >= 0 AND safety_stock <= 1.7976931348623157e308),
    shortfall_cost DOUBLE PRECISION CONSTRAINT stocks__shortfall_cost CHECK (shortfall_cost >= 0 AND shortfall_cost <= 1.7976931348623157e308),
    final_target DOUBLE PRECISION CONSTRAINT stocks__final_target CHECK (final_target >= 0 AND final_target <= 1.7976931348623157e308),
    deviation_cost DOUBLE PRECISION CONSTRAINT stocks__deviation_cost CHECK (deviation_cost >= 0 AND deviation_cost <= 1.7976931348623157e308),
    final_value DOUBLE PRECISION CONSTRAINT stocks__final_value CHECK (final_value >= -1.7976931348623157e308 AND final_value <= 1.7976931348623157e308),
    PRIMARY KEY (site, material),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE stock_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT stock_times__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT stock_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT stock_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT stock_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT stock_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    holding_cost DOUBLE PRECISION CONSTRAINT stock_times__holding_cost CHECK (holding_cost >= -1.7976931348623157e308 AND holding_cost <= 1.7976931348623157e308),
    safety_stock DOUBLE PRECISION CONSTRAINT stock_times__safety_stock CHECK (safety_stock >= 0 AND safety_stock <= 1.7976931348623157e308),
    shortfall_cost DOUBLE PRECISION CONSTRAINT stock_times__shortfall_cost CHECK (shortfall_cost >= 0 AND shortfall_cost <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, period),
    FOREIGN KEY (site, material) REFERENCES stocks (site, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_areas (
    storage_area TEXT NOT NULL CONSTRAINT storage_areas__storage_area CHECK (trim(storage_area) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT storage_areas__site CHECK (trim(site) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT storage_areas__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_areas__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT storage_areas__fixed_cost CHECK (fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_area_times (
    storage_area TEXT NOT NULL CONSTRAINT storage_area_times__storage_area CHECK (trim(storage_area) <> ''),
    period BIGINT NOT NULL CONSTRAINT storage_area_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT storage_area_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_area_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT storage_area_times__fixed_cost CHECK (fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, period),
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_materials (
    storage_area TEXT NOT NULL CONSTRAINT storage_materials__storage_area CHECK (trim(storage_area) <> ''),
    material TEXT NOT NULL CONSTRAINT storage_materials__material CHECK (trim(material) <> ''),
    space DOUBLE PRECISION CONSTRAINT storage_materials__space CHECK (space >= 0 AND space <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT storage_materials__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_materials__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, material),
    FOREIGN KEY (storage_area) REFERENCES storage_areas (storage_area) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE storage_material_times (
    storage_area TEXT NOT NULL CONSTRAINT storage_material_times__storage_area CHECK (trim(storage_area) <> ''),
    material TEXT NOT NULL CONSTRAINT storage_material_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT storage_material_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT storage_material_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT storage_material_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (storage_area, material, period),
    FOREIGN KEY (storage_area, material) REFERENCES storage_materials (storage_area, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE conversions (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT conversions__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT conversions__material CHECK (trim(material) <> ''),
    to_material TEXT NOT NULL CONSTRAINT conversions__to_material CHECK (trim(to_material) <> ''),
    yield_rate DOUBLE PRECISION CONSTRAINT conversions__yield_rate CHECK (yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT conversions__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT conversions__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, to_material),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (to_material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE conversion_times (
    site TEXT NOT NULL DEFAULT 'main' CONSTRAINT conversion_times__site CHECK (trim(site) <> ''),
    material TEXT NOT NULL CONSTRAINT conversion_times__material CHECK (trim(material) <> ''),
    to_material TEXT NOT NULL CONSTRAINT conversion_times__to_material CHECK (trim(to_material) <> ''),
    period BIGINT NOT NULL CONSTRAINT conversion_times__period CHECK (period >= 1 AND period <= 1000000000),
    yield_rate DOUBLE PRECISION CONSTRAINT conversion_times__yield_rate CHECK (yield_rate >= 0 AND yield_rate <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT conversion_times__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT conversion_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (site, material, to_material, period),
    FOREIGN KEY (site, material, to_material) REFERENCES conversions (site, material, to_material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facilities (
    facility TEXT NOT NULL CONSTRAINT facilities__facility CHECK (trim(facility) <> ''),
    site TEXT DEFAULT 'main' CONSTRAINT facilities__site CHECK (trim(site) <> ''),
    min_capacity DOUBLE PRECISION CONSTRAINT facilities__min_capacity CHECK (min_capacity >= 0 AND min_capacity <= 1.7976931348623157e308),
    max_capacity DOUBLE PRECISION CONSTRAINT facilities__max_capacity CHECK (max_capacity >= 0 AND max_capacity <= 1.7976931348623157e308),
    vendor_cost DOUBLE PRECISION CONSTRAINT facilities__vendor_cost CHECK (vendor_cost >= 0 AND vendor_cost <= 1.7976931348623157e308),
    vendor_max DOUBLE PRECISION CONSTRAINT facilities__vendor_max CHECK (vendor_max >= 0 AND vendor_max <= 1.7976931348623157e308),
    is_batch BOOLEAN DEFAULT false,
    PRIMARY KEY (facility),
    FOREIGN KEY (site) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_times (
    facility TEXT NOT NULL CONSTRAINT facility_times__facility CHECK (trim(facility) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_capacity DOUBLE PRECISION CONSTRAINT facility_times__min_capacity CHECK (min_capacity >= 0 AND min_capacity <= 1.7976931348623157e308),
    max_capacity DOUBLE PRECISION CONSTRAINT facility_times__max_capacity CHECK (max_capacity >= 0 AND max_capacity <= 1.7976931348623157e308),
    vendor_cost DOUBLE PRECISION CONSTRAINT facility_times__vendor_cost CHECK (vendor_cost >= 0 AND vendor_cost <= 1.7976931348623157e308),
    vendor_max DOUBLE PRECISION CONSTRAINT facility_times__vendor_max CHECK (vendor_max >= 0 AND vendor_max <= 1.7976931348623157e308),
    PRIMARY KEY (facility, period),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_inputs (
    facility TEXT NOT NULL CONSTRAINT facility_inputs__facility CHECK (trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_inputs__material CHECK (trim(material) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT facility_inputs__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_inputs__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_input_times (
    facility TEXT NOT NULL CONSTRAINT facility_input_times__facility CHECK (trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_input_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_input_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT facility_input_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_input_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material, period),
    FOREIGN KEY (facility, material) REFERENCES facility_inputs (facility, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_outputs (
    facility TEXT NOT NULL CONSTRAINT facility_outputs__facility CHECK (trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_outputs__material CHECK (trim(material) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT facility_outputs__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_outputs__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE facility_output_times (
    facility TEXT NOT NULL CONSTRAINT facility_output_times__facility CHECK (trim(facility) <> ''),
    material TEXT NOT NULL CONSTRAINT facility_output_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT facility_output_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT facility_output_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT facility_output_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    PRIMARY KEY (facility, material, period),
    FOREIGN KEY (facility, material) REFERENCES facility_outputs (facility, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activities (
    facility TEXT NOT NULL CONSTRAINT activities__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activities__activity CHECK (trim(activity) <> ''),
    cost DOUBLE PRECISION CONSTRAINT activities__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    rate DOUBLE PRECISION CONSTRAINT activities__rate CHECK (rate > 0 AND rate <= 1.7976931348623157e308),
    rework_rate DOUBLE PRECISION CONSTRAINT activities__rework_rate CHECK (rework_rate >= 0 AND rework_rate <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT activities__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT activities__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    duration BIGINT CONSTRAINT activities__duration CHECK (duration >= 0 AND duration <= 1000000000),
    setup_cost DOUBLE PRECISION CONSTRAINT activities__setup_cost CHECK (setup_cost >= 0 AND setup_cost <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activities__setup_time CHECK (setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT activities__min_batch CHECK (min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    lot_size DOUBLE PRECISION CONSTRAINT activities__lot_size CHECK (lot_size > 0 AND lot_size <= 1.7976931348623157e308),
    blend_spec TEXT CONSTRAINT activities__blend_spec CHECK (trim(blend_spec) <> ''),
    PRIMARY KEY (facility, activity),
    FOREIGN KEY (facility) REFERENCES facilities (facility) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (blend_spec) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_times (
    facility TEXT NOT NULL CONSTRAINT activity_times__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_times__activity CHECK (trim(activity) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_times__period CHECK (period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT activity_times__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    rate DOUBLE PRECISION CONSTRAINT activity_times__rate CHECK (rate > 0 AND rate <= 1.7976931348623157e308),
    rework_rate DOUBLE PRECISION CONSTRAINT activity_times__rework_rate CHECK (rework_rate >= 0 AND rework_rate <= 1.7976931348623157e308),
    min_qty DOUBLE PRECISION CONSTRAINT activity_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT activity_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    duration BIGINT CONSTRAINT activity_times__duration CHECK (duration >= 0 AND duration <= 1000000000),
    setup_cost DOUBLE PRECISION CONSTRAINT activity_times__setup_cost CHECK (setup_cost >= 0 AND setup_cost <= 1.7976931348623157e308),
    setup_time DOUBLE PRECISION CONSTRAINT activity_times__setup_time CHECK (setup_time >= 0 AND setup_time <= 1.7976931348623157e308),
    min_batch DOUBLE PRECISION CONSTRAINT activity_times__min_batch CHECK (min_batch >= 0 AND min_batch <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, period),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_inputs (
    facility TEXT NOT NULL CONSTRAINT activity_inputs__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_inputs__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_inputs__material CHECK (trim(material) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_inputs__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_input_times (
    facility TEXT NOT NULL CONSTRAINT activity_input_times__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_input_times__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_input_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_input_times__period CHECK (period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_input_times__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES activity_inputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_outputs (
    facility TEXT NOT NULL CONSTRAINT activity_outputs__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_outputs__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_outputs__material CHECK (trim(material) <> ''),
    per_unit DOUBLE PRECISION CONSTRAINT activity_outputs__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    delay BIGINT CONSTRAINT activity_outputs__delay CHECK (delay >= 0 AND delay <= 1000000000),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE activity_output_times (
    facility TEXT NOT NULL CONSTRAINT activity_output_times__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT activity_output_times__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT activity_output_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT activity_output_times__period CHECK (period >= 1 AND period <= 1000000000),
    per_unit DOUBLE PRECISION CONSTRAINT activity_output_times__per_unit CHECK (per_unit >= 0 AND per_unit <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES activity_outputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE blend_inputs (
    facility TEXT NOT NULL CONSTRAINT blend_inputs__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT blend_inputs__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT blend_inputs__material CHECK (trim(material) <> ''),
    min_share DOUBLE PRECISION CONSTRAINT blend_inputs__min_share CHECK (min_share >= 0 AND min_share <= 1),
    max_share DOUBLE PRECISION CONSTRAINT blend_inputs__max_share CHECK (max_share >= 0 AND max_share <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material),
    FOREIGN KEY (facility, activity) REFERENCES activities (facility, activity) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE blend_input_times (
    facility TEXT NOT NULL CONSTRAINT blend_input_times__facility CHECK (trim(facility) <> ''),
    activity TEXT NOT NULL CONSTRAINT blend_input_times__activity CHECK (trim(activity) <> ''),
    material TEXT NOT NULL CONSTRAINT blend_input_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT blend_input_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_share DOUBLE PRECISION CONSTRAINT blend_input_times__min_share CHECK (min_share >= 0 AND min_share <= 1),
    max_share DOUBLE PRECISION CONSTRAINT blend_input_times__max_share CHECK (max_share >= 0 AND max_share <= 1.7976931348623157e308),
    PRIMARY KEY (facility, activity, material, period),
    FOREIGN KEY (facility, activity, material) REFERENCES blend_inputs (facility, activity, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE constituents (
    constituent TEXT NOT NULL CONSTRAINT constituents__constituent CHECK (trim(constituent) <> ''),
    PRIMARY KEY (constituent)
);

CREATE TABLE compositions (
    material TEXT NOT NULL CONSTRAINT compositions__material CHECK (trim(material) <> ''),
    constituent TEXT NOT NULL CONSTRAINT compositions__constituent CHECK (trim(constituent) <> ''),
    content DOUBLE PRECISION CONSTRAINT compositions__content CHECK (content >= -1.7976931348623157e308 AND content <= 1.7976931348623157e308),
    min_content DOUBLE PRECISION CONSTRAINT compositions__min_content CHECK (min_content >= -1.7976931348623157e308 AND min_content <= 1.7976931348623157e308),
    max_content DOUBLE PRECISION CONSTRAINT compositions__max_content CHECK (max_content >= -1.7976931348623157e308 AND max_content <= 1.7976931348623157e308),
    PRIMARY KEY (material, constituent),
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (constituent) REFERENCES constituents (constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE composition_times (
    material TEXT NOT NULL CONSTRAINT composition_times__material CHECK (trim(material) <> ''),
    constituent TEXT NOT NULL CONSTRAINT composition_times__constituent CHECK (trim(constituent) <> ''),
    period BIGINT NOT NULL CONSTRAINT composition_times__period CHECK (period >= 1 AND period <= 1000000000),
    content DOUBLE PRECISION CONSTRAINT composition_times__content CHECK (content >= -1.7976931348623157e308 AND content <= 1.7976931348623157e308),
    min_content DOUBLE PRECISION CONSTRAINT composition_times__min_content CHECK (min_content >= -1.7976931348623157e308 AND min_content <= 1.7976931348623157e308),
    max_content DOUBLE PRECISION CONSTRAINT composition_times__max_content CHECK (max_content >= -1.7976931348623157e308 AND max_content <= 1.7976931348623157e308),
    PRIMARY KEY (material, constituent, period),
    FOREIGN KEY (material, constituent) REFERENCES compositions (material, constituent) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE arcs (
    origin TEXT NOT NULL CONSTRAINT arcs__origin CHECK (trim(origin) <> ''),
    destination TEXT NOT NULL CONSTRAINT arcs__destination CHECK (trim(destination) <> ''),
    mode TEXT NOT NULL DEFAULT 'road' CONSTRAINT arcs__mode CHECK (trim(mode) <> ''),
    material TEXT NOT NULL CONSTRAINT arcs__material CHECK (trim(material) <> ''),
    cost DOUBLE PRECISION CONSTRAINT arcs__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    lead_time BIGINT CONSTRAINT arcs__lead_time CHECK (lead_time >= 0 AND lead_time <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT arcs__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT arcs__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT arcs__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    min_shipment DOUBLE PRECISION CONSTRAINT arcs__min_shipment CHECK (min_shipment >= 0 AND min_shipment <= 1.7976931348623157e308),
    fleet TEXT CONSTRAINT arcs__fleet CHECK (trim(fleet) <> ''),
    load_group TEXT CONSTRAINT arcs__load_group CHECK (trim(load_group) <> ''),
    space DOUBLE PRECISION CONSTRAINT arcs__space CHECK (space >= 0 AND space <= 1.7976931348623157e308),
    return_time BIGINT CONSTRAINT arcs__return_time CHECK (return_time >= 0 AND return_time <= 1000000000),
    PRIMARY KEY (origin, destination, mode, material),
    FOREIGN KEY (origin) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (destination) REFERENCES sites (site) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (material) REFERENCES materials (material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE arc_times (
    origin TEXT NOT NULL CONSTRAINT arc_times__origin CHECK (trim(origin) <> ''),
    destination TEXT NOT NULL CONSTRAINT arc_times__destination CHECK (trim(destination) <> ''),
    mode TEXT NOT NULL DEFAULT 'road' CONSTRAINT arc_times__mode CHECK (trim(mode) <> ''),
    material TEXT NOT NULL CONSTRAINT arc_times__material CHECK (trim(material) <> ''),
    period BIGINT NOT NULL CONSTRAINT arc_times__period CHECK (period >= 1 AND period <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT arc_times__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    lead_time BIGINT CONSTRAINT arc_times__lead_time CHECK (lead_time >= 0 AND lead_time <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT arc_times__min_qty CHECK (min_qty >= 0 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT arc_times__max_qty CHECK (max_qty >= 0 AND max_qty <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT arc_times__fixed_cost CHECK (fixed_cost >= 0 AND fixed_cost <= 1.7976931348623157e308),
    min_shipment DOUBLE PRECISION CONSTRAINT arc_times__min_shipment CHECK (min_shipment >= 0 AND min_shipment <= 1.7976931348623157e308),
    PRIMARY KEY (origin, destination, mode, material, period),
    FOREIGN KEY (origin, destination, mode, material) REFERENCES arcs (origin, destination, mode, material) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE vehicles (
    vehicle TEXT NOT NULL CONSTRAINT vehicles__vehicle CHECK (trim(vehicle) <> ''),
    fleet TEXT NOT NULL CONSTRAINT vehicles__fleet CHECK (trim(fleet) <> ''),
    capacity DOUBLE PRECISION NOT NULL CONSTRAINT vehicles__capacity CHECK (capacity >= 0 AND capacity <= 1.7976931348623157e308),
    min_load DOUBLE PRECISION CONSTRAINT vehicles__min_load CHECK (min_load >= 0 AND min_load <= 1),
    fixed_cost DOUBLE PRECISION CONSTRAINT vehicles__fixed_cost CHECK (fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    busy_cost DOUBLE PRECISION CONSTRAINT vehicles__busy_cost CHECK (busy_cost >= 0 AND busy_cost <= 1.7976931348623157e308),
    handling_cost DOUBLE PRECISION CONSTRAINT vehicles__handling_cost CHECK (handling_cost >= 0 AND handling_cost <= 1.7976931348623157e308),
    PRIMARY KEY (vehicle)
);

CREATE TABLE vehicle_times (
    vehicle TEXT NOT NULL CONSTRAINT vehicle_times__vehicle CHECK (trim(vehicle) <> ''),
    period BIGINT NOT NULL CONSTRAINT vehicle_times__period CHECK (period >= 1 AND period <= 1000000000),
    capacity DOUBLE PRECISION CONSTRAINT vehicle_times__capacity CHECK (capacity >= 0 AND capacity <= 1.7976931348623157e308),
    fixed_cost DOUBLE PRECISION CONSTRAINT vehicle_times__fixed_cost CHECK (fixed_cost >= -1.7976931348623157e308 AND fixed_cost <= 1.7976931348623157e308),
    busy_cost DOUBLE PRECISION CONSTRAINT vehicle_times__busy_cost CHECK (busy_cost >= 0 AND busy_cost <= 1.7976931348623157e308),
    handling_cost DOUBLE PRECISION CONSTRAINT vehicle_times__handling_cost CHECK (handling_cost >= 0 AND handling_cost <= 1.7976931348623157e308),
    PRIMARY KEY (vehicle, period),
    FOREIGN KEY (vehicle) REFERENCES vehicles (vehicle) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE measures (
    measure TEXT NOT NULL CONSTRAINT measures__measure CHECK (trim(measure) <> ''),
    unit TEXT CONSTRAINT measures__unit CHECK (trim(unit) <> ''),
    min_qty DOUBLE PRECISION CONSTRAINT measures__min_qty CHECK (min_qty >= -1.7976931348623157e308 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT measures__max_qty CHECK (max_qty >= -1.7976931348623157e308 AND max_qty <= 1.7976931348623157e308),
    total_min DOUBLE PRECISION CONSTRAINT measures__total_min CHECK (total_min >= -1.7976931348623157e308 AND total_min <= 1.7976931348623157e308),
    total_max DOUBLE PRECISION CONSTRAINT measures__total_max CHECK (total_max >= -1.7976931348623157e308 AND total_max <= 1.7976931348623157e308),
    block_length BIGINT CONSTRAINT measures__block_length CHECK (block_length >= 1 AND block_length <= 1000000000),
    cost DOUBLE PRECISION CONSTRAINT measures__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    actual DOUBLE PRECISION CONSTRAINT measures__actual CHECK (actual >= -1.7976931348623157e308 AND actual <= 1.7976931348623157e308),
    PRIMARY KEY (measure)
);

CREATE TABLE measure_times (
    measure TEXT NOT NULL CONSTRAINT measure_times__measure CHECK (trim(measure) <> ''),
    period BIGINT NOT NULL CONSTRAINT measure_times__period CHECK (period >= 1 AND period <= 1000000000),
    min_qty DOUBLE PRECISION CONSTRAINT measure_times__min_qty CHECK (min_qty >= -1.7976931348623157e308 AND min_qty <= 1.7976931348623157e308),
    max_qty DOUBLE PRECISION CONSTRAINT measure_times__max_qty CHECK (max_qty >= -1.7976931348623157e308 AND max_qty <= 1.7976931348623157e308),
    cost DOUBLE PRECISION CONSTRAINT measure_times__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    actual DOUBLE PRECISION CONSTRAINT measure_times__actual CHECK (actual >= -1.7976931348623157e308 AND actual <= 1.7976931348623157e308),
    PRIMARY KEY (measure, period),
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE,
    FOREIGN KEY (period) REFERENCES times (period) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE measure_terms (
    measure TEXT NOT NULL CONSTRAINT measure_terms__measure CHECK (trim(measure) <> ''),
    term BIGINT NOT NULL CONSTRAINT measure_terms__term CHECK (term >= -1000000000 AND term <= 1000000000),
    source TEXT NOT NULL CONSTRAINT measure_terms__source CHECK (source IN ('purchases', 'sales', 'deliveries', 'stocks', 'conversions', 'activities', 'setups', 'inputs', 'outputs', 'facilities', 'arcs', 'shipments', 'backlog', 'cancellations', 'revenue', 'cost')),
    site TEXT CONSTRAINT measure_terms__site CHECK (trim(site) <> ''),
    material TEXT CONSTRAINT measure_terms__material CHECK (trim(material) <> ''),
    family TEXT CONSTRAINT measure_terms__family CHECK (trim(family) <> ''),
    supplier TEXT CONSTRAINT measure_terms__supplier CHECK (trim(supplier) <> ''),
    customer TEXT CONSTRAINT measure_terms__customer CHECK (trim(customer) <> ''),
    facility TEXT CONSTRAINT measure_terms__facility CHECK (trim(facility) <> ''),
    activity TEXT CONSTRAINT measure_terms__activity CHECK (trim(activity) <> ''),
    storage_area TEXT CONSTRAINT measure_terms__storage_area CHECK (trim(storage_area) <> ''),
    to_material TEXT CONSTRAINT measure_terms__to_material CHECK (trim(to_material) <> ''),
    constituent TEXT CONSTRAINT measure_terms__constituent CHECK (trim(constituent) <> ''),
    origin TEXT CONSTRAINT measure_terms__origin CHECK (trim(origin) <> ''),
    destination TEXT CONSTRAINT measure_terms__destination CHECK (trim(destination) <> ''),
    mode TEXT CONSTRAINT measure_terms__mode CHECK (trim(mode) <> ''),
    vehicle TEXT CONSTRAINT measure_terms__vehicle CHECK (trim(vehicle) <> ''),
    order_id TEXT CONSTRAINT measure_terms__order_id CHECK (trim(order_id) <> ''),
    from_period BIGINT CONSTRAINT measure_terms__from_period CHECK (from_period >= 1 AND from_period <= 1000000000),
    to_period BIGINT CONSTRAINT measure_terms__to_period CHECK (to_period >= 1 AND to_period <= 1000000000),
    weight DOUBLE PRECISION CONSTRAINT measure_terms__weight CHECK (weight >= -1.7976931348623157e308 AND weight <= 1.7976931348623157e308),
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
    measure TEXT NOT NULL CONSTRAINT measure_tiers__measure CHECK (trim(measure) <> ''),
    from_qty DOUBLE PRECISION NOT NULL CONSTRAINT measure_tiers__from_qty CHECK (from_qty >= 0 AND from_qty <= 1.7976931348623157e308),
    cost DOUBLE PRECISION NOT NULL CONSTRAINT measure_tiers__cost CHECK (cost >= -1.7976931348623157e308 AND cost <= 1.7976931348623157e308),
    PRIMARY KEY (measure, from_qty),
    FOREIGN KEY (measure) REFERENCES measures (measure) ON UPDATE CASCADE DEFERRABLE INITIALLY IMMEDIATE
);

CREATE TABLE scenario_changes (
    scenario TEXT NOT NULL CONSTRAINT scenario_changes__scenario CHECK (trim(scenario) <> ''),
    step BIGINT NOT NULL CONSTRAINT scenario_changes__step CHECK (step >= -1000000000 AND step <= 1000000000),
    table_name TEXT NOT NULL CONSTRAINT scenario_changes__table_name CHECK (trim(table_name) <> ''),
    column_name TEXT NOT NULL CONSTRAINT scenario_changes__column_name CHECK (trim(column_name) <> ''),
    operation TEXT NOT NULL CONSTRAINT scenario_changes__operation CHECK (operation IN ('set', 'scale', 'add')),
    value DOUBLE PRECISION CONSTRAINT scenario_changes__value CHECK (value >= -1.7976931348623157e308 AND value <= 1.7976931348623157e308),
    end_value DOUBLE PRECISION CONSTRAINT scenario_changes__end_value CHECK (end_value >= -1.7976931348623157e308 AND end_value <= 1.7976931348623157e308),
    site TEXT CONSTRAINT scenario_changes__site CHECK (trim(site) <> ''),
    material TEXT CONSTRAINT scenario_changes__material CHECK (trim(material) <> ''),
    family TEXT CONSTRAINT scenario_changes__family CHECK (trim(family) <> ''),
    supplier TEXT CONSTRAINT scenario_changes__supplier CHECK (trim(supplier) <> ''),
    customer TEXT CONSTRAINT scenario_changes__customer CHECK (trim(customer) <> ''),
    facility TEXT CONSTRAINT scenario_changes__facility CHECK (trim(facility) <> ''),
    activity TEXT CONSTRAINT scenario_changes__activity CHECK (trim(activity) <> ''),
    storage_area TEXT CONSTRAINT scenario_changes__storage_area CHECK (trim(storage_area) <> ''),
    to_material TEXT CONSTRAINT scenario_changes__to_material CHECK (trim(to_material) <> ''),
    constituent TEXT CONSTRAINT scenario_changes__constituent CHECK (trim(constituent) <> ''),
    origin TEXT CONSTRAINT scenario_changes__origin CHECK (trim(origin) <> ''),
    destination TEXT CONSTRAINT scenario_changes__destination CHECK (trim(destination) <> ''),
    mode TEXT CONSTRAINT scenario_changes__mode CHECK (trim(mode) <> ''),
    vehicle TEXT CONSTRAINT scenario_changes__vehicle CHECK (trim(vehicle) <> ''),
    order_id TEXT CONSTRAINT scenario_changes__order_id CHECK (trim(order_id) <> ''),
    measure TEXT CONSTRAINT scenario_changes__measure CHECK (trim(measure) <> ''),
    from_period BIGINT CONSTRAINT scenario_changes__from_period CHECK (from_period >= 1 AND from_period <= 1000000000),
    to_period BIGINT CONSTRAINT scenario_changes__to_period CHECK (to_period >= 1 AND to_period <= 1000000000),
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
    data BYTEA NOT NULL,
    PRIMARY KEY (inputs_hash)
);

CREATE TABLE runs (
    run_id BIGSERIAL PRIMARY KEY,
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
    sweep_id BIGSERIAL PRIMARY KEY,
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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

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
);

CREATE TABLE result_balances (
    run_id BIGINT NOT NULL,
    site TEXT NOT NULL,
    material TEXT NOT NULL,
    period BIGINT NOT NULL,
    dual DOUBLE PRECISION,
    PRIMARY KEY (run_id, site, material, period)
);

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
);

CREATE TABLE result_deliveries (
    run_id BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, order_id, period)
);

CREATE TABLE result_backlog (
    run_id BIGINT NOT NULL,
    order_id TEXT NOT NULL,
    period BIGINT NOT NULL,
    quantity DOUBLE PRECISION,
    PRIMARY KEY (run_id, order_id, period)
);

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
);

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
);

CREATE TABLE result_profit (
    run_id BIGINT NOT NULL,
    period BIGINT NOT NULL,
    line TEXT NOT NULL,
    amount DOUBLE PRECISION,
    PRIMARY KEY (run_id, period, line)
);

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
);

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
);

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

CREATE FUNCTION settings_replace_blank() RETURNS trigger LANGUAGE plpgsql SET search_path FROM CURRENT AS $$ BEGIN DELETE FROM settings WHERE title IS NULL AND currency IS NULL AND objective IS NULL AND interest_rate IS NULL; RETURN NEW; END $$;

CREATE TRIGGER settings_replace_blank BEFORE INSERT ON settings FOR EACH ROW EXECUTE FUNCTION settings_replace_blank();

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
FROM sweep_cases c, json_each_text(CAST(c.measures AS json)) m;
