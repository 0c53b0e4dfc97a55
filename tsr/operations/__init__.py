"""What the IT cell needs to run the service: readiness, metrics, logs and the runtime role's grants."""
