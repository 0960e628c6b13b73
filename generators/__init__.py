"""Where instances come from: random and adversarial families, start tours, and files."""
