"""What a user asks the twin to run, checked against its line before the engine sees it."""
