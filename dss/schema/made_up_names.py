"""What the activities and materials are called that a routing stands for."""


def activity_name(material: str, operation_no: int) -> str:
    return f"{material}/{operation_no}"


def work_in_progress(material: str, operation_no: int) -> str:
    """What an operation gives, unless it is the last."""
    return f"{material} after {operation_no}"
