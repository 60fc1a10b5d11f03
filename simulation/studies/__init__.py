"""Many runs that answer one question: sweeps, minimum headways, the fault matrix and campaigns."""
