"""The shadow of a real platform: its signals go to the simulation's own controllers, whose outputs go nowhere."""
