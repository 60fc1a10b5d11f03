"""Korean beside English. docs/development.md says how to add a phrase."""
