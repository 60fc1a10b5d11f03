"""The link worker: one process that reads the live links of whole lines, and keeps a shadow of each in memory."""
