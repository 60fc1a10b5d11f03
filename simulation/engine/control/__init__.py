"""The controllers, one a file. They get signals and messages as the real units do, and never see the truth."""
