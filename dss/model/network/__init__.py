"""The rules of the network: shipments, vehicles, and which sites and facilities are open."""
