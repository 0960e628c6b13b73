"""Where instances come from: random and adversarial families."""
