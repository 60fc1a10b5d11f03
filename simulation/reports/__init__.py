"""What a stored run says when it is summed up, drawn or exported. Nothing here runs the engine."""
