"""Where instances come from: random and adversarial families.

An instance must not depend on the processor. So sorts are stable, and we avoid what NumPy computes differently with
different vector instructions: `**` on arrays, `arctan2`, and the products and magnitudes of complex numbers.
"""
