"""`station-twin up`: starts the processes of the service, keeps them alive, and leaves none behind."""
