"""The rules of production: activities, blends, conversions, capacity and changeovers."""
