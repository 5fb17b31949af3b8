"""How likely each numeric cell of a random data set is to be filled, and with what."""

RAW = ("ore", "scrap", "flux")
MADE = ("melt", "alloy", "sheet", "wire")

MINIMUM = (0.05, (0.5, 1, 2, 3))
MAXIMUM = (0.4, (6, 9.5, 14, 20, 35))
TOTALS = {"total_min": (0.08, (2, 5, 9)), "total_max": (0.2, (12, 25.5, 40, 70))}
LIMITS = {"min_qty": MINIMUM, "max_qty": MAXIMUM}
CHARGE = (0.25, (0, 2, 5, 11, 30))
LEAST = (0.2, (2, 4.5, 8, 13))
UNIT_COST = (0.7, (0, 0.2, 0.5, 1, 2.5))
PRICE = (0.95, (8, 11, 14.5, 19, 26, -1))
SPACE = (0.4, (0, 0.5, 1.5, 2))
FIXED_COST = (0.4, (1, 4, -2))

CELLS = {
    "settings": {"interest_rate": (0.7, (0.02, 0.1, 0.3, -0.05))},
    "suppliers": {"order_cost": CHARGE},
    "purchases": LIMITS
    | TOTALS
    | {
        "price": (0.95, (1, 1.5, 2.2, 3, 4.5, 7)),
        "order_cost": CHARGE,
        "min_order": LEAST,
        "order_window": (0.35, (1, 2, 2, 3, 7)),
        "window_max": (0.2, (9, 15, 27.5)),
        "lot_size": (0.15, (1.5, 2, 5)),
        "load_size": (0.15, (2.5, 4, 10)),
        "load_cost": (0.5, (1, 3, 8)),
    },
    "sales": LIMITS | TOTALS | {"price": PRICE},
    "receipts": {"quantity": (1, (0, 2, 5, 9)), "delay": (0.5, (0, 1, 2))},
    "orders": {
        "due_period": (1, (-1, 1, 2, 2, 3, 3, 4, 7)),
        "quantity": (1, (0, 3, 4, 6, 7.5, 10, 16)),
        "price": PRICE,
        "late_cost": (0.85, (0, 0.5, 2, 6)),
        "cancel_cost": (0.4, (0, 4, 15, 60)),
        "latest_period": (0.3, (1, 2, 3, 4, 5, 9)),
    },
    "stocks": LIMITS
    | {
        "initial_qty": (0.5, (1, 3, 6, 11)),
        "holding_cost": UNIT_COST,
        "safety_stock": (0.2, (1, 3, 5)),
        "shortfall_cost": (0.8, (0, 1, 4)),
        "final_target": (0.2, (0, 2, 5)),
        "deviation_cost": (0.8, (0, 2, 9)),
        "final_value": (0.25, (0.5, 1, -2)),
    },
    "storage_areas": LIMITS | {"fixed_cost": FIXED_COST},
    "storage_materials": LIMITS | {"space": SPACE},
    "conversions": {"yield_rate": (0.8, (0, 0.5, 0.8, 0.9)), "cost": UNIT_COST, "max_qty": MAXIMUM},
    "facilities": {
        "min_capacity": (0.05, (0.5, 2)),
        "max_capacity": (0.7, (4, 7.5, 12, 25)),
        "vendor_cost": (0.35, (0, 1, 3, 8)),
        "vendor_max": (0.5, (0, 2, 6)),
    },
    "facility_inputs": LIMITS,
    "facility_outputs": LIMITS,
    "activities": LIMITS
    | {
        "cost": UNIT_COST,
        "rate": (0.5, (0.5, 1.5, 2, 4)),
        "rework_rate": (0.2, (0.1, 0.5)),
        "duration": (0.5, (0, 1, 1, 2)),
        "setup_cost": CHARGE,
        "setup_time": (0.2, (0.5, 2, 5)),
        "min_batch": LEAST,
        "lot_size": (0.12, (1.5, 2, 5)),
    },
    "activity_inputs": {"per_unit": (0.6, (0.8, 1, 1.25, 2))},
    "activity_outputs": {"per_unit": (0.6, (0.3, 0.5, 0.9, 1)), "delay": (0.25, (0, 0, 1))},
    "blend_inputs": {"min_share": (0.25, (0.05, 0.2, 0.3)), "max_share": (0.3, (0.45, 0.6, 0.8, 1.5))},
    "arcs": LIMITS
    | {
        "cost": UNIT_COST,
        "lead_time": (0.6, (0, 1, 1, 2)),
        "fixed_cost": CHARGE,
        "min_shipment": LEAST,
        "space": SPACE,
        "return_time": (0.5, (0, 1, 2)),
    },
    "vehicles": {
        "capacity": (1, (0, 4, 7.5, 12, 12, 20)),
        "min_load": (0.4, (0.3, 0.6, 1)),
        "fixed_cost": FIXED_COST,
        "busy_cost": (0.6, (1, 3, 7)),
        "handling_cost": (0.5, (0.5, 2)),
    },
    "measure_terms": {"weight": (0.4, (0.5, 2, 3))},
}

_OPENING = {"fixed_cost": (0.7, (0, 4, 15, 40)), "open_cost": (0.7, (0, 3, 20)), "close_cost": (0.7, (0, 3, 20))}
_MAX_AGE = {"max_age": (0.45, (0, 0, 1, 2, 7))}
BUSINESS_CELLS = {
    "lead times": {"purchases": {"lead_time": (0.5, (0, 1, 1, 2))}},
    "demand": {"sales": {"lost_cost": (0.6, (0, 1, 4, 12)), "late_cost": (0.6, (0, 0.5, 2))}},
    "cover": {"stocks": {"min_cover": (0.6, (0.5, 1, 1.5, 2, 6))}},
    "shelf life": {
        "materials": {"shelf_life": (0.7, (0, 1, 1, 2, 2, 3, 5, 12)), "scrap_cost": (0.5, (0, 0.5, 3, -0.4))},
        "sales": _MAX_AGE,
        "orders": _MAX_AGE,
        "receipts": {"age": (0.6, (0, 1, 2, 6))},
    },
    "resources": {"activity_resources": {"per_unit": (0.7, (0, 0.3, 0.5, 2)), "setup_time": (0.3, (0.5, 2))}},
    "opening": {"sites": _OPENING, "facilities": _OPENING},
    "origins": {"sites": {"max_origins": (0.8, (0, 1, 1, 1, 2))}},
    "changeovers": {"changeovers": {"cost": (0.8, (0, 2, 6, 25)), "time": (0.6, (0, 0.5, 2, 4))}},
}

_LEAD_DAYS = {"lead_days": (0.5, (0, 0.5, 1, 2, 3.5, 7, 10))}
_REACH = (0.7, (0, 1, 4, 7, 8, 20))
MASTER_DATA_CELLS = {
    "days": {"purchases": _LEAD_DAYS, "arcs": _LEAD_DAYS, "stocks": {"cover_days": (0.3, (0.5, 2, 5, 10))}},
    "calendars": {
        "calendars": dict.fromkeys(("wednesday", "thursday", "friday", "saturday", "sunday"), (0.7, (0, 1, 2.5, 8))),
        "calendar_days": {"hours": (0.7, (0, 3, 12))},
        "facilities": {
            "machines": (0.5, (1, 2, 3)),
            "efficiency": (0.5, (0.6, 0.9)),
            "overtime_share": (0.5, (0.1, 0.5)),
        },
    },
    "routings": {
        "routings": {
            "run_hours": (0.8, (0, 0.2, 0.5, 1)),
            "setup_hours": (0.3, (0.5, 2)),
            "wait_days": (0.2, (0.5, 2, 4, 8)),
            "yield_rate": (0.4, (0.8, 0.95)),
            "cost": UNIT_COST,
            "min_batch": (0.2, (2, 4.5)),
            "lot_size": (0.15, (1.5, 2)),
        },
        "boms": {"per_unit": (0.6, (0.2, 0.5, 1, 2)), "scrap_share": (0.4, (0.05, 0.25))},
    },
    "forecasts": {"forecasts": {"quantity": (1, (0, 5, 7.5, 21, 40))}},
    "prices": {"materials": {"price": (0.7, (9, 16, 24))}},
    "consumption": {"settings": {"consume_back_days": _REACH, "consume_ahead_days": _REACH}},
    "carrying": {"settings": {"carrying_rate": (1, (0, 0.3, 4))}, "materials": {"unit_cost": (0.7, (0, 3, 12))}},
    "usage and waits": {
        "facilities": {"usage_cost": (0.7, (0.3, 1, 3, -0.2))},
        "activities": {"wait_time": (0.4, (0, 1, 1, 2))},
    },
    "detail": {"settings": {"detail_days": (1, (0, 1, 2, 7, 8, 14))}},
}

# Filling any of these makes a whole-number decision.
WHOLE_NUMBER_CELLS = {
    "suppliers": {"order_cost"},
    "purchases": {"order_cost", "min_order", "lot_size", "load_size"},
    "orders": {"cancel_cost"},
    "activities": {"setup_cost", "setup_time", "min_batch", "lot_size"},
    "arcs": {"fixed_cost", "min_shipment"},
}

# A minimum and its maximum.
PAIRS = (
    ("min_qty", "max_qty"),
    ("total_min", "total_max"),
    ("min_capacity", "max_capacity"),
    ("min_share", "max_share"),
    ("min_content", "max_content"),
)
