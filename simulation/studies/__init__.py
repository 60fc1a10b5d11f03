"""Many runs that answer one question: sweeps, minimum headways and the fault matrix."""
