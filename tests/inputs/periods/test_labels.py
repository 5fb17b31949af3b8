"""Labels and shifts for new periods."""

import random

from dss.inputs.periods.labels import repeating


def test_values_repeat_in_their_shortest_cycle():
    generator = random.Random(1)
    for _ in range(300):
        values = generator.choices("ab", k=generator.randint(1, 9))
        cycles = [n for n in range(1, max(len(values) // 2, 1) + 1) if values[n:] == values[:-n]]
        expected = (values[: cycles[0]] * 20)[len(values) : len(values) + 3] if cycles else None
        assert repeating(values, 3) == expected
